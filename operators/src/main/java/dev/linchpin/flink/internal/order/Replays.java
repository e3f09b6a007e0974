package dev.linchpin.flink.internal.order;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;

/**
 * Gathers the entries that decide an edge or a vertex, once all of a window's have been added.
 *
 * <p>A plain edge is what its latest change says. With copies or intervals a replay needs a state
 * to start from, and takes one that the graph had before some window: any whose own entries, and
 * all that were added since, come after those of the windows before it.
 */
final class Replays {

  private final ChangeHistory history;
  private final OrderRules rules;
  private final boolean keepsPast;
  private final LookupDepth ofVertices;
  private final Long2ObjectMap<List<HistoryEntry>> removalsByVertex =
      new Long2ObjectOpenHashMap<>();

  /** The depth covers all of the window's changes that are out of order. */
  Replays(ChangeHistory history, OrderRules rules, LookupDepth ofWindow) {
    this.history = history;
    this.rules = rules;
    keepsPast = history.keepsPast(rules);
    ofVertices = keepsPast ? LookupDepth.ALL : ofWindow;
  }

  List<HistoryEntry> entriesOfVertex(long vertex) {
    List<HistoryEntry> entries = new ArrayList<>();
    history.entries.visit(HistoryKey.ofVertex(vertex), ofVertices, entries::add);
    return entries;
  }

  EdgeReplay ofEdge(HistoryKey key, LookupDepth depth) {
    Gathered all = new Gathered();
    if (!rules.edgeIds()) {
      all.addEnds(key.first(), key.second());
    }
    history.entries.visit(key, keepsPast ? LookupDepth.ALL : depth, all::add);
    int start = keepsPast ? all.start() : -1;
    if (start < 0) {
      all.entries.addAll(all.removals);
      return new EdgeReplay(rules, HistoryEntry.Before.ABSENT, all.entries);
    }
    HistoryEntry first = all.entries.get(start);
    List<HistoryEntry> since = new ArrayList<>(all.entries.subList(0, start + 1));
    since.addAll(all.removals);
    // The start has had the removals of earlier windows, but a late entry has not.
    since =
        HistoryEntry.inTimeOrder(since).stream()
            .dropWhile(each -> each.mayRemoveVertex() && each.window < first.window)
            .toList();
    return new EdgeReplay(
        rules, first.before == null ? HistoryEntry.Before.ABSENT : first.before, since);
  }

  private List<HistoryEntry> removalsOf(long vertex) {
    return history.newestVertexRemoval == NO_TIME
        ? List.of()
        : removalsByVertex.computeIfAbsent(
            vertex, unused -> VertexReplay.of(entriesOfVertex(vertex), NO_TIME).removals);
  }

  /** An edge's entries, the last added first, and the removals of its ends. */
  private final class Gathered {
    final List<HistoryEntry> entries = new ArrayList<>();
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

    /** Returns false once no earlier entry is needed. */
    boolean add(HistoryEntry entry) {
      entries.add(entry);
      addEnds(entry.source, entry.target);
      earliest = Math.min(earliest, entry.time);
      firstSequence = Math.min(firstSequence, entry.sequence());
      if (entry.before != null) {
        addEnds(entry.before.source(), entry.before.target());
        boolean bySequence = history.entries.anySequential && rules.byEventTime();
        startsAtLast =
            entry.inOrder
                && earliest == entry.time
                && (!bySequence || firstSequence == entry.sequence())
                && removals.stream()
                    .filter(each -> each.window >= entry.window)
                    .allMatch(each -> each.time > entry.time && !entry.mayFollow(each));
      }
      return !startsAtLast;
    }

    /** The index of the entry to start from, or -1 to start from nothing. */
    int start() {
      int last = entries.size() - 1;
      if (last < 0 || entries.get(last).window == HistoryEntry.NO_WINDOW) {
        return -1;
      }
      if (startsAtLast) {
        return last;
      }
      long[] earliestSince = new long[entries.size()];
      for (int i = 0; i <= last; i++) {
        earliestSince[i] =
            Math.min(entries.get(i).time, i == 0 ? Long.MAX_VALUE : earliestSince[i - 1]);
      }
      long latestBefore = history.entries.forgottenUpTo;
      for (int i = last; i >= 0; i--) {
        if (entries.get(i).before != null && earliestSince[i] >= latestBefore) {
          return i;
        }
        latestBefore = Math.max(latestBefore, entries.get(i).time);
      }
      int oldestState = last;
      while (oldestState > 0 && entries.get(oldestState).before == null) {
        oldestState--;
      }
      return oldestState;
    }
  }
}
