package dev.linchpin.flink.internal.order;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.EdgeLookup;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.EdgeState;
import dev.linchpin.flink.internal.config.Windowing;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Takes one window into a graph's {@link ChangeHistory}, and finds the changes that later ones may
 * have overruled. One that is no older than all before it costs a hash and an append. Any other
 * costs a look-up too, which reads keyed state only if the change is older than the heap's notes.
 */
public final class TimeOrder {
  /** The log is one array. */
  public static final long LARGEST_LOG_BYTES = 1 << 30;

  // The log is full at this size, unless most changes need look-ups and the heap has more room.
  private static final long USUAL_LOG_BYTES = 32 << 20;

  /**
   * A window that is ready for the graph.
   *
   * @param late the changes that were older than one of an earlier window
   * @param overruled those that came after a later change, which leaves them no effect
   * @param refused the rows that would have kept a vertex whose edges are gone by now
   */
  public record Result(ChangeColumns window, int late, int overruled, IntList refused) {}

  /**
   * The window that is closing.
   *
   * @param reopened whether its slot has closed before
   * @param heapBytes that the notes may take
   */
  public record Closure(long slot, boolean reopened, long heapBytes, long now) {}

  private final ChangeHistory history;
  private final OrderRules rules;
  private final ChangeColumns changes;
  private final EdgeLookup graph;
  private final Closure closure;
  private final HistoryEntryFactory maker;
  private final Conflicts conflicts;
  private final boolean keepsPast;
  // The graph has applied the expiry and the ends of spans up to here.
  private final long agedUpTo;
  private final Set<HistoryKey> seen = new HashSet<>();
  private final IntList refused = new IntArrayList();

  private TimeOrder(
      ChangeHistory history,
      OrderRules rules,
      ChangeColumns changes,
      EdgeLookup graph,
      Closure closure) {
    this.history = history;
    this.rules = rules;
    this.changes = changes;
    this.graph = graph;
    this.closure = closure;
    maker = new HistoryEntryFactory(rules, history.seed);
    conflicts = new Conflicts(history, maker, changes, graph, closure);
    keepsPast = history.keepsPast(rules);
    Windowing windowing = rules.windowing();
    agedUpTo =
        rules.byEventTime() && windowing.isTimed(closure.slot())
            ? windowing.start(closure.slot() + (closure.reopened() ? 1 : 0))
            : NO_TIME;
  }

  /** Whether a window has anything to be put in order. */
  public static boolean isNeeded(ChangeColumns changes, long slot, OrderRules rules) {
    return rules.applies()
        && changes.size() > 0
        && (changes.order().isUsed() || (rules.byEventTime() && rules.windowing().isTimed(slot)));
  }

  /** The result has the very same columns if no change had a later one against it. */
  public static Result apply(
      ChangeHistory history,
      OrderRules rules,
      ChangeColumns changes,
      EdgeLookup graph,
      Closure closure) {
    history.number(changes, closure.slot() == Windowing.INITIAL_SLOT, rules);
    history.windows++;
    history.hasSpans = history.hasSpans || graph.hasSpans() || hasSpans(changes);
    return new TimeOrder(history, rules, changes, graph, closure).run();
  }

  private static boolean hasSpans(ChangeColumns changes) {
    for (int row = 0; row < changes.size() && changes.hasReferences(); row++) {
      if (changes.until(row) != NO_TIME) {
        return true;
      }
    }
    return false;
  }

  private Result run() {
    int late = 0;
    for (int row = 0; row < changes.size(); row++) {
      late += changes.order().time(row) < history.newest ? 1 : 0;
    }
    long most = closure.heapBytes();
    long full = 4L * late > changes.size() ? most : Math.min(most, USUAL_LOG_BYTES);
    // A replay starts from a window's first note, which must not be forgotten before its others.
    long overfull = keepsPast ? LARGEST_LOG_BYTES : most;
    for (int row = 0; row < changes.size(); row++) {
      take(row);
      if (history.notes.logBytes() >= overfull) {
        history.notes.compact(overfull, rules.limit(), closure.now());
      }
    }
    ChangeColumns window = conflicts.resolve();
    history.notes.compact(full, rules.limit(), closure.now());
    return new Result(window, late, conflicts.overruled(), refused);
  }

  private void take(int row) {
    HistoryKey key = maker.key(changes, row);
    if (changes.op(row) == Op.REMOVE && (key.isVertex() || changes.endsInterval(row))) {
      return;
    }
    HistoryEntry note = maker.of(changes, row, key);
    LookupDepth reach = reachOf(note);
    if (!key.isVertex()) {
      takeEdge(row, note, reach);
    } else if (movesEnd(row, note, reach) && undoesRemoval(row, note)) {
      refused.add(row);
      conflicts.drop(row);
      return;
    } else if (note.mayRemoveVertex()) {
      takeRemoval(row, note, reach);
    } else {
      takeVertex(row, note, reach);
    }
    history.add(note);
  }

  private LookupDepth reachOf(HistoryEntry note) {
    long sequence = Long.MAX_VALUE;
    if (rules.byEventTime()) {
      long last = history.lastSequences.getOrDefault(note.stream(), Long.MIN_VALUE);
      if (last < note.sequence()) {
        history.lastSequences.put(note.stream(), note.sequence());
      } else if (history.notes.anySequential || note.isSequential()) {
        sequence = note.sequence();
      }
    }
    return new LookupDepth(note.time, sequence);
  }

  private void takeEdge(int row, HistoryEntry note, LookupDepth reach) {
    conflicts.noteEdge(row, note.key);
    if (keepsPast) {
      note.window = history.windows;
      if (seen.add(note.key)) {
        noteState(row, note);
      }
    }
    boolean mayRenew = keepsPast && rules.expires() && note.stamp < agedUpTo;
    if (!mayRenew && isNewest(reach, history.newest)) {
      note.inOrder = true;
      return;
    }
    boolean isPlainAdd = note.kind == HistoryEntry.Kind.ADD && !keepsPast && !rules.addsDiffer();
    if (isPlainAdd && isNewest(reach, history.newestRemoval)) {
      return;
    }
    HistoryKey ends = rules.edgeIds() ? new HistoryKey(note.source, note.target) : note.key;
    // Where every note counts, each look-up would pass over all the late ones before it.
    note.inOrder =
        !mayRenew
            && !(keepsPast && conflicts.hasEdge(note.key))
            && !history.isFollowed(note.key, note, reach)
            && !isRemovedLater(ends.first(), note, reach)
            && !isRemovedLater(ends.second(), note, reach);
    if (!note.inOrder) {
      conflicts.addEdge(row, note, reach);
    }
  }

  private void takeRemoval(int row, HistoryEntry note, LookupDepth reach) {
    note.window = history.windows;
    note.until =
        note.kind == HistoryEntry.Kind.END_SPAN
            ? graph.vertexUntil(changes.sources().name(row))
            : NO_TIME;
    conflicts.addRemoval(row, note, reach, /* late= */ !isNewest(reach, history.newest));
  }

  private void takeVertex(int row, HistoryEntry note, LookupDepth reach) {
    if (history.hasSpans && note.kind == HistoryEntry.Kind.ADD_VERTEX) {
      note.window = history.windows;
    }
    if (movesEnd(row, note, reach) || isRemovedLater(note.key.first(), note, reach)) {
      conflicts.addVertex(row, note, reach);
    }
  }

  /** Whether a late change to a vertex may change when its spans end. */
  private boolean movesEnd(int row, HistoryEntry note, LookupDepth reach) {
    return history.hasSpans
        && (note.kind == HistoryEntry.Kind.ADD_VERTEX
            || note.kind == HistoryEntry.Kind.REMOVE_VERTEX)
        && (changes.time(row) < agedUpTo || !isNewest(reach, history.newest));
  }

  /** The end of a span takes the vertex's edges, and no id is kept to bring them back. */
  private boolean undoesRemoval(int row, HistoryEntry note) {
    List<HistoryEntry> notes =
        new Replays(history, rules, LookupDepth.ALL).notesOfVertex(note.key.first());
    long held = graph.vertexUntil(changes.sources().name(row));
    List<HistoryEntry> before = VertexReplay.of(notes, held).removals;
    notes.add(note);
    if (note.until != NO_TIME && note.until < rules.windowing().end(closure.slot())) {
      notes.add(new HistoryEntry(note.key, HistoryEntry.Kind.END_SPAN, note.until, note.position));
    }
    long after =
        VertexReplay.of(notes, held).removals.stream()
            .mapToLong(each -> each.time)
            .max()
            .orElse(NO_TIME);
    return before.stream().anyMatch(each -> each.window < history.windows && each.time > after);
  }

  private boolean isRemovedLater(long vertex, HistoryEntry note, LookupDepth reach) {
    if (history.newestVertexRemoval == NO_TIME || isNewest(reach, history.newestVertexRemoval)) {
      return false;
    }
    boolean[] removed = {false};
    history.notes.visit(
        HistoryKey.ofVertex(vertex),
        reach,
        other -> {
          removed[0] = other.mayRemoveVertex() && other.mayFollow(note);
          return !removed[0];
        });
    return removed[0];
  }

  private static boolean isNewest(LookupDepth reach, long newest) {
    return reach.time() >= newest && !reach.bySequence();
  }

  /** Gives an edge's first note of the window what the graph has of that edge. */
  private void noteState(int row, HistoryEntry note) {
    if (note.time >= history.newest && history.states.skips(note, rules.limit())) {
      return;
    }
    EdgeState state = graph.edge(changes, row);
    EdgeState.Name ends = graph.endsOfId(changes, row);
    note.before = ends == null ? new HistoryEntry.Before(state, 0, 0) : maker.before(state, ends);
    history.states.noteState(note, state.intervals().size());
  }
}
