package dev.linchpin.core.internal.filter;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.adjacency.Expiry;
import dev.linchpin.core.internal.adjacency.PlainEdge;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;

/**
 * The holds of a graph with no edge ids. Each add with an until is one. The other adds of that
 * edge, earlier ones too, are together its <em>lasting</em> hold. An edge that has had no span is
 * left to the graph, and costs nothing here.
 */
final class Intervals implements ReferenceSource {
  // The key of a loop, which is never held.
  private static final long NO_EDGE = 0;

  private final EdgeReferences holds;
  private final GraphOptions options;
  private final PlainEdge.Finder graph;
  private final Long2IntOpenHashMap lasting = new Long2IntOpenHashMap(0);
  // With parallel edges, the copies of a lasting hold beyond its first.
  private final Int2IntOpenHashMap furtherCopies = new Int2IntOpenHashMap(0);
  // By edge: as without spans, an add renews all copies.
  private final Expiry times = new Expiry();
  private final LongestIntervals longest;
  private LongOpenHashSet spannedInWindow = new LongOpenHashSet(0);

  Intervals(EdgeReferences holds, GraphOptions options, PlainEdge.Finder graph) {
    this.holds = holds;
    this.options = options;
    this.graph = graph;
    longest = new LongestIntervals(holds);
    lasting.defaultReturnValue(NONE);
  }

  /** Takes over from the graph each edge that is about to get its first span. */
  @Override
  public void open(ChangeColumns changes) {
    IdStore ids = changes.ids();
    for (int row = 0; row < changes.size(); row++) {
      if (changes.op(row) != Op.ADD || changes.until(row) == NO_TIME) {
        continue;
      }
      int sourceRef = changes.sources().ref(row);
      int targetRef = changes.targets().ref(row);
      int source = holds.vertices.number(ids, sourceRef);
      int target = holds.vertices.number(ids, targetRef);
      long edge = holds.edge(source, target);
      if (source != target && spannedInWindow.add(edge) && !holds.isHeld(edge)) {
        PlainEdge plain = graph.find(ids, sourceRef, targetRef);
        if (plain.copies() > 0) {
          setLasting(holds.adopt(edge, plain.weight()), plain.copies());
          times.set(edge, plain.time());
        }
      }
    }
  }

  @Override
  public void add(ChangeColumns changes, int row) {
    long edge = edgeIfOurs(changes, row);
    if (edge == NO_EDGE) {
      holds.pass(changes, row);
      return;
    }
    int hold = holds.add(edge, changes.weight(row));
    times.set(edge, options.expiry() ? changes.time(row) : NO_TIME);
    if (changes.until(row) != NO_TIME) {
      holds.setUntil(hold, changes.until(row));
      longest.add(hold);
      return;
    }
    int earlier = lasting.get(edge);
    int copies = 1;
    if (earlier != NONE) {
      if (options.parallelEdges()) {
        copies = furtherCopies.remove(earlier) + 2;
        holds.addCopy(edge);
      }
      holds.release(earlier);
    }
    setLasting(hold, copies);
  }

  /** With parallel edges it takes the copy that would last longest. */
  @Override
  public void remove(ChangeColumns changes, int row) {
    long edge = edgeIfOurs(changes, row);
    int hold = lasting.get(edge);
    if (edge == NO_EDGE) {
      holds.pass(changes, row);
    } else if (!options.parallelEdges()) {
      releaseAll(edge);
    } else if (furtherCopies.containsKey(hold)) {
      setLasting(hold, furtherCopies.remove(hold));
      holds.removeCopy(edge);
    } else if (hold != NONE) {
      release(hold);
    } else if (holds.isHeld(edge)) {
      release(longest.of(edge));
    }
  }

  @Override
  public void release(int hold) {
    long edge = holds.edgeOf(hold);
    lasting.remove(edge, hold);
    for (int left = furtherCopies.remove(hold); left > 0; left--) {
      holds.removeCopy(edge);
    }
    longest.remove(hold);
    holds.release(hold);
    if (options.expiry() && !holds.isHeld(edge)) {
      times.set(edge, NO_TIME);
    }
  }

  @Override
  public void close(long expireBefore) {
    times.takeBefore(expireBefore, this::releaseAll);
    spannedInWindow = new LongOpenHashSet(0);
  }

  @Override
  public long oldestTime() {
    return times.oldest();
  }

  @Override
  public long timeOf(int hold) {
    return times.timeOf(holds.edgeOf(hold));
  }

  /** Its copies if it is the lasting hold, or else 0; and its edge's time. */
  @Override
  public void write(int hold, BinaryWriter out) {
    long edge = holds.edgeOf(hold);
    out.writeUnsigned(lasting.get(edge) == hold ? copiesOfLasting(hold) : 0);
    out.writeOptional(times.timeOf(edge), NO_TIME);
  }

  @Override
  public void read(int hold, BinaryReader in) {
    int copies = in.readCount();
    if (copies > 0) {
      setLasting(hold, copies);
    } else {
      longest.add(hold);
    }
    times.set(holds.edgeOf(hold), in.readOptional(NO_TIME));
  }

  @Override
  public long work() {
    return longest.work();
  }

  @Override
  public long bytes() {
    return 24L * lasting.size()
        + 16L * furtherCopies.size()
        + times.estimatedBytes()
        + longest.bytes();
  }

  int copiesOfLasting(int hold) {
    return furtherCopies.get(hold) + 1;
  }

  private long edgeIfOurs(ChangeColumns changes, int row) {
    int source = holds.vertices.find(changes.ids(), changes.sources().ref(row));
    int target = holds.vertices.find(changes.ids(), changes.targets().ref(row));
    if (source == NONE || target == NONE) {
      return NO_EDGE;
    }
    long edge = holds.edge(source, target);
    return spannedInWindow.contains(edge) || holds.isHeld(edge) ? edge : NO_EDGE;
  }

  private void setLasting(int hold, int copies) {
    lasting.put(holds.edgeOf(hold), hold);
    if (copies > 1) {
      furtherCopies.put(hold, copies - 1);
    }
  }

  private void releaseAll(long edge) {
    holds.of(edge).forEach((int hold) -> release(hold));
  }
}
