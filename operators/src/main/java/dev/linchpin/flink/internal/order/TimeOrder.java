package dev.linchpin.flink.internal.order;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.EdgeLookup;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.EdgeState;
import dev.linchpin.flink.internal.config.Windowing;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Takes one window into a graph's {@link ChangeHistory}, and finds the changes that later ones may
 * have overruled. One that is no older than all before it costs a hash and an append. Any other
 * costs a look-up too, which reads keyed state only if the change is older than the heap's entries.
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
   * @param reopened whether its window has closed before
   * @param heapBytes that the entries may take
   */
  public record ClosingWindow(long index, boolean reopened, long heapBytes, long now) {}

  private final ChangeHistory history;
  private final OrderRules rules;
  private final ChangeColumns changes;
  private final EdgeLookup graph;
  private final ClosingWindow closing;
  private final HistoryEntryFactory factory;
  private final Conflicts conflicts;
  private final boolean keepsPast;
  // The graph has applied the expiry and the ends of intervals up to here.
  private final long agedUpTo;
  private final Set<HistoryKey> seen = new HashSet<>();
  // The window's rows that add a vertex, by vertex. It is filled on first use.
  private final Map<HistoryKey, IntList> vertexAdds = new HashMap<>(0);
  private final IntList refused = new IntArrayList();

  private TimeOrder(
      ChangeHistory history,
      OrderRules rules,
      ChangeColumns changes,
      EdgeLookup graph,
      ClosingWindow closing) {
    this.history = history;
    this.rules = rules;
    this.changes = changes;
    this.graph = graph;
    this.closing = closing;
    factory = new HistoryEntryFactory(rules, history.seed);
    conflicts = new Conflicts(history, factory, changes, graph, closing);
    keepsPast = history.keepsPast(rules);
    Windowing windowing = rules.windowing();
    agedUpTo =
        rules.byEventTime() && windowing.isTimed(closing.index())
            ? windowing.start(closing.index() + (closing.reopened() ? 1 : 0))
            : NO_TIME;
  }

  /** Whether a window has anything to be put in order. */
  public static boolean isNeeded(ChangeColumns changes, long index, OrderRules rules) {
    return rules.applies()
        && changes.size() > 0
        && (changes.order().isUsed() || (rules.byEventTime() && rules.windowing().isTimed(index)));
  }

  /** The result has the very same columns if no change had a later one against it. */
  public static Result apply(
      ChangeHistory history,
      OrderRules rules,
      ChangeColumns changes,
      EdgeLookup graph,
      ClosingWindow closing) {
    history.number(changes, closing.index() == Windowing.INITIAL_INDEX, rules);
    history.windows++;
    history.hasIntervals = history.hasIntervals || graph.hasSpans() || hasIntervals(changes);
    return new TimeOrder(history, rules, changes, graph, closing).run();
  }

  private static boolean hasIntervals(ChangeColumns changes) {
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
    long most = closing.heapBytes();
    long full = 4L * late > changes.size() ? most : Math.min(most, USUAL_LOG_BYTES);
    // A replay starts from a window's first entry, which must not be forgotten before its others.
    long overfull = keepsPast ? LARGEST_LOG_BYTES : most;
    for (int row = 0; row < changes.size(); row++) {
      take(row);
      if (history.entries.logBytes() >= overfull) {
        history.entries.compact(overfull, rules.limit(), closing.now());
      }
    }
    ChangeColumns window = conflicts.resolve();
    history.entries.compact(full, rules.limit(), closing.now());
    return new Result(window, late, conflicts.overruled(), refused);
  }

  private void take(int row) {
    HistoryKey key = factory.key(changes, row);
    if (changes.op(row) == Op.REMOVE && (key.isVertex() || changes.endsInterval(row))) {
      return;
    }
    HistoryEntry entry = factory.of(changes, row, key);
    LookupDepth depth = depthOf(entry);
    if (!key.isVertex()) {
      takeEdge(row, entry, depth);
    } else if (movesEnd(row, entry, depth) && undoesRemoval(row, entry)) {
      refused.add(row);
      conflicts.drop(row);
      return;
    } else if (entry.mayRemoveVertex()) {
      takeRemoval(row, entry, depth);
    } else {
      takeVertex(row, entry, depth);
    }
    history.add(entry);
  }

  private LookupDepth depthOf(HistoryEntry entry) {
    long sequence = Long.MAX_VALUE;
    if (rules.byEventTime()) {
      long last = history.lastSequences.getOrDefault(entry.stream(), Long.MIN_VALUE);
      if (last < entry.sequence()) {
        history.lastSequences.put(entry.stream(), entry.sequence());
      } else if (history.entries.anySequential || entry.isSequential()) {
        sequence = entry.sequence();
      }
    }
    return new LookupDepth(entry.time, sequence);
  }

  private void takeEdge(int row, HistoryEntry entry, LookupDepth depth) {
    conflicts.registerEdge(row, entry.key);
    if (keepsPast) {
      entry.window = history.windows;
      if (seen.add(entry.key)) {
        recordState(row, entry);
      }
    }
    boolean mayRenew = keepsPast && rules.expires() && entry.stamp < agedUpTo;
    if (!mayRenew && isNewest(depth, history.newest)) {
      entry.inOrder = true;
      return;
    }
    boolean isPlainAdd = entry.kind == HistoryEntry.Kind.ADD && !keepsPast && !rules.addsDiffer();
    if (isPlainAdd && isNewest(depth, history.newestRemoval)) {
      return;
    }
    HistoryKey ends = rules.edgeIds() ? new HistoryKey(entry.source, entry.target) : entry.key;
    // Where every entry counts, each look-up would pass over all the late ones before it.
    entry.inOrder =
        !mayRenew
            && !(keepsPast && conflicts.hasEdge(entry.key))
            && !history.isFollowed(entry.key, entry, depth)
            && !isRemovedLater(ends.first(), entry, depth)
            && !isRemovedLater(ends.second(), entry, depth);
    if (!entry.inOrder) {
      conflicts.addEdge(row, entry, depth);
    }
  }

  private void takeRemoval(int row, HistoryEntry entry, LookupDepth depth) {
    entry.window = history.windows;
    entry.until =
        entry.kind == HistoryEntry.Kind.END_INTERVAL
            ? graph.vertexUntil(changes.sources().name(row))
            : NO_TIME;
    conflicts.addRemoval(row, entry, depth, /* late= */ !isNewest(depth, history.newest));
  }

  private void takeVertex(int row, HistoryEntry entry, LookupDepth depth) {
    if (history.hasIntervals && entry.kind == HistoryEntry.Kind.ADD_VERTEX) {
      entry.window = history.windows;
    }
    if (movesEnd(row, entry, depth) || isRemovedLater(entry.key.first(), entry, depth)) {
      conflicts.addVertex(row, entry, depth);
    }
  }

  /** Whether a late change to a vertex may change when its intervals end. */
  private boolean movesEnd(int row, HistoryEntry entry, LookupDepth depth) {
    return history.hasIntervals
        && (entry.kind == HistoryEntry.Kind.ADD_VERTEX
            || entry.kind == HistoryEntry.Kind.REMOVE_VERTEX)
        && (changes.time(row) < agedUpTo || !isNewest(depth, history.newest));
  }

  /** The end of an interval takes the vertex's edges, and no id is kept to bring them back. */
  private boolean undoesRemoval(int row, HistoryEntry entry) {
    List<HistoryEntry> entries =
        new Replays(history, rules, LookupDepth.ALL).entriesOfVertex(entry.key.first());
    long graphUntil = graph.vertexUntil(changes.sources().name(row));
    List<HistoryEntry> before = VertexReplay.of(entries, graphUntil).removals;
    addWithEnd(entry, entries);
    if (lacksRemoval(before, entries, graphUntil)) {
      return true;
    }
    if (entry.until == NO_TIME || before.isEmpty()) {
      return false;
    }
    // Its own end may have stood in for the removal, but a later row can still move that end.
    for (int later : vertexAdds().getOrDefault(entry.key, IntList.of())) {
      if (later > row) {
        addWithEnd(factory.of(changes, later, entry.key), entries);
      }
    }
    return lacksRemoval(before, entries, graphUntil);
  }

  private void addWithEnd(HistoryEntry entry, List<HistoryEntry> entries) {
    entries.add(entry);
    if (entry.until != NO_TIME && entry.until < rules.windowing().end(closing.index())) {
      entries.add(
          new HistoryEntry(entry.key, HistoryEntry.Kind.END_INTERVAL, entry.until, entry.position));
    }
  }

  /** Whether an earlier window has applied a removal that is later than any of these entries'. */
  private boolean lacksRemoval(
      List<HistoryEntry> removals, List<HistoryEntry> entries, long graphUntil) {
    long last =
        VertexReplay.of(entries, graphUntil).removals.stream()
            .mapToLong(each -> each.time)
            .max()
            .orElse(NO_TIME);
    return removals.stream().anyMatch(each -> each.window < history.windows && each.time > last);
  }

  private Map<HistoryKey, IntList> vertexAdds() {
    if (vertexAdds.isEmpty()) {
      for (int row = 0; row < changes.size(); row++) {
        if (changes.op(row) == Op.ADD_VERTEX) {
          vertexAdds.computeIfAbsent(factory.key(changes, row), key -> new IntArrayList()).add(row);
        }
      }
    }
    return vertexAdds;
  }

  private boolean isRemovedLater(long vertex, HistoryEntry entry, LookupDepth depth) {
    return history.newestVertexRemoval != NO_TIME
        && !isNewest(depth, history.newestVertexRemoval)
        && !history.entries.visit(
            HistoryKey.ofVertex(vertex),
            depth,
            other -> !(other.mayRemoveVertex() && other.mayFollow(entry)));
  }

  private static boolean isNewest(LookupDepth depth, long newest) {
    return depth.time() >= newest && !depth.bySequence();
  }

  /** Gives an edge's first entry of the window what the graph has of that edge. */
  private void recordState(int row, HistoryEntry entry) {
    if (entry.time >= history.newest && history.states.skips(entry, rules.limit())) {
      return;
    }
    EdgeState state = graph.edge(changes, row);
    EdgeState.Name ends = graph.endsOfId(changes, row);
    entry.before =
        ends == null ? new HistoryEntry.Before(state, 0, 0) : factory.before(state, ends);
    history.states.recordState(entry, state.intervals().size());
  }
}
