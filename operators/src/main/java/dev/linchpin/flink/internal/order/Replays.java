package dev.linchpin.flink.internal.order;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.spi.batch.EdgeState;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;

/**
 * Gathers the notes that decide an edge or a vertex, once all of a window's have been added.
 *
 * <p>A plain edge is what its latest change says. With copies or spans a replay needs a state to
 * start from, and takes one that the graph had before some window: any whose own notes, and all
 * that were added since, come after those of the windows before it.
 */
final class Replays {
  private static final HistoryEntry.Before NOTHING =
      new HistoryEntry.Before(EdgeState.ABSENT, 0, 0);

  private final ChangeHistory history;
  private final OrderRules rules;
  private final boolean keepsPast;
  private final LookupDepth ofVertices;
  private final Long2ObjectMap<List<HistoryEntry>> removalsByVertex =
      new Long2ObjectOpenHashMap<>();

  /** The reach covers all of the window's changes that are out of order. */
  Replays(ChangeHistory history, OrderRules rules, LookupDepth ofWindow) {
    this.history = history;
    this.rules = rules;
    keepsPast = history.keepsPast(rules);
    ofVertices = keepsPast ? LookupDepth.ALL : ofWindow;
  }

  List<HistoryEntry> notesOfVertex(long vertex) {
    List<HistoryEntry> notes = new ArrayList<>();
    history.notes.visit(HistoryKey.ofVertex(vertex), ofVertices, notes::add);
    return notes;
  }

  EdgeReplay ofEdge(HistoryKey key, LookupDepth reach) {
    Gathered all = new Gathered();
    if (!rules.edgeIds()) {
      all.addEnds(key.first(), key.second());
    }
    history.notes.visit(key, keepsPast ? LookupDepth.ALL : reach, all::add);
    int start = keepsPast ? all.start() : -1;
    if (start < 0) {
      all.notes.addAll(all.removals);
      return new EdgeReplay(rules, NOTHING, all.notes);
    }
    HistoryEntry first = all.notes.get(start);
    List<HistoryEntry> since = new ArrayList<>(all.notes.subList(0, start + 1));
    since.addAll(all.removals);
    // The start has had the removals of earlier windows, but a late note has not.
    since =
        HistoryEntry.inTimeOrder(since).stream()
            .dropWhile(each -> each.mayRemoveVertex() && each.window < first.window)
            .toList();
    return new EdgeReplay(rules, first.before == null ? NOTHING : first.before, since);
  }

  private List<HistoryEntry> removalsOf(long vertex) {
    return history.newestVertexRemoval == NO_TIME
        ? List.of()
        : removalsByVertex.computeIfAbsent(
            vertex, unused -> VertexReplay.of(notesOfVertex(vertex), NO_TIME).removals);
  }

  /** An edge's notes, the last added first, and the removals of its ends. */
  private final class Gathered {
    final List<HistoryEntry> notes = new ArrayList<>();
    final List<HistoryEntry> removals = new ArrayList<>();
    private final LongSet ends = new LongOpenHashSet(2);
    private long earliest = Long.MAX_VALUE;
    private long firstSequence = Long.MAX_VALUE;
    private boolean startsAtLast;

    void addEnds(long... vertices) {
      for (long vertex : vertices) {
        if (vertex != 0 && ends.add(vertex)) {
          removals.addAll(removalsOf(vertex));
        }
      }
    }

    /** Returns false once no earlier note is needed. */
    boolean add(HistoryEntry note) {
      notes.add(note);
      addEnds(note.source, note.target);
      earliest = Math.min(earliest, note.time);
      firstSequence = Math.min(firstSequence, note.sequence());
      if (note.before != null) {
        addEnds(note.before.source(), note.before.target());
        boolean bySequence = history.notes.anySequential && rules.byEventTime();
        startsAtLast =
            note.inOrder
                && earliest == note.time
                && (!bySequence || firstSequence == note.sequence())
                && removals.stream()
                    .filter(each -> each.window >= note.window)
                    .allMatch(each -> each.time > note.time && !note.mayFollow(each));
      }
      return !startsAtLast;
    }

    /** The index of the note to start from, or -1 to start from nothing. */
    int start() {
      int last = notes.size() - 1;
      if (last < 0 || notes.get(last).window == HistoryEntry.NO_WINDOW) {
        return -1;
      }
      if (startsAtLast) {
        return last;
      }
      long[] earliestSince = new long[notes.size()];
      for (int i = 0; i <= last; i++) {
        earliestSince[i] =
            Math.min(notes.get(i).time, i == 0 ? Long.MAX_VALUE : earliestSince[i - 1]);
      }
      long latestBefore = history.notes.forgottenUpTo;
      for (int i = last; i >= 0; i--) {
        if (notes.get(i).before != null && earliestSince[i] >= latestBefore) {
          return i;
        }
        latestBefore = Math.max(latestBefore, notes.get(i).time);
      }
      int oldestState = last;
      while (oldestState > 0 && notes.get(oldestState).before == null) {
        oldestState--;
      }
      return oldestState;
    }
  }
}
