package dev.linchpin.core.internal.filter;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.adjacency.PlainEdge;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;

/**
 * The references of a graph with no edge ids. Each add with an until is one. The other adds of that
 * edge, earlier ones too, are together its <em>permanent</em> reference. An edge that has had no
 * interval is left to the graph, and costs nothing here.
 */
final class Intervals extends ReferenceSource {
  private final PlainEdge.Finder graph;
  private final Long2IntOpenHashMap permanent = new Long2IntOpenHashMap(0);
  private final LongestIntervals longest;
  private LongOpenHashSet withIntervalInWindow = new LongOpenHashSet(0);

  Intervals(GraphOptions options, PlainEdge.Finder graph) {
    super(options);
    this.graph = graph;
    longest = new LongestIntervals(references);
    permanent.defaultReturnValue(NONE);
  }

  /** Takes over from the graph each edge that is about to get its first interval. */
  @Override
  void open(ChangeColumns changes) {
    for (int row = 0; row < changes.size(); row++) {
      if (changes.op(row) != Op.ADD || changes.until(row) == NO_TIME) {
        continue;
      }
      long edge = numberEdge(changes, row);
      if (!EdgeReferences.isLoop(edge)
          && withIntervalInWindow.add(edge)
          && !references.isReferenced(edge)) {
        PlainEdge plain =
            graph.find(changes.ids(), changes.sources().ref(row), changes.targets().ref(row));
        if (plain.copies() > 0) {
          setPermanent(references.addWithoutCopy(edge, plain.weight()), plain.copies());
          times.set(edge, plain.time());
        }
      }
    }
  }

  @Override
  void add(ChangeColumns changes, int row) {
    long edge = edgeIfOurs(changes, row);
    if (edge == EdgeReferences.NO_EDGE) {
      references.pass(changes, row);
      return;
    }
    int reference = references.add(edge, changes.weight(row));
    times.set(edge, options.expiry() ? changes.time(row) : NO_TIME);
    if (changes.until(row) != NO_TIME) {
      references.setUntil(reference, changes.until(row));
      longest.add(reference);
      return;
    }
    int earlier = permanent.get(edge);
    long copies = 1;
    if (earlier != NONE) {
      if (options.parallelEdges()) {
        copies = extraCopies.remove(earlier) + 2;
        references.addCopy(edge);
      }
      references.release(earlier);
    }
    setPermanent(reference, copies);
  }

  /** With parallel edges it takes the copy that would last longest. */
  @Override
  void remove(ChangeColumns changes, int row) {
    long edge = edgeIfOurs(changes, row);
    int reference = permanent.get(edge);
    if (edge == EdgeReferences.NO_EDGE) {
      references.pass(changes, row);
    } else if (!options.parallelEdges()) {
      releaseAll(edge);
    } else if (reference != NONE) {
      if (!removeExtraCopy(reference)) {
        release(reference);
      }
    } else if (references.isReferenced(edge)) {
      release(longest.of(edge));
    }
  }

  @Override
  void release(int reference) {
    long edge = references.edgeOf(reference);
    permanent.remove(edge, reference);
    removeExtraCopies(reference);
    longest.remove(reference);
    references.release(reference);
    if (options.expiry() && !references.isReferenced(edge)) {
      times.set(edge, NO_TIME);
    }
  }

  @Override
  void close(long expireBefore) {
    times.takeBefore(expireBefore, this::releaseAll);
    withIntervalInWindow = new LongOpenHashSet(0);
  }

  /** As without intervals, an add renews all copies of its edge. */
  @Override
  long timeKey(int reference) {
    return references.edgeOf(reference);
  }

  /** Its copies if it is the permanent reference, or else 0; and its edge's time. */
  @Override
  void write(int reference, BinaryWriter out) {
    boolean isPermanent = permanent.get(references.edgeOf(reference)) == reference;
    out.writeUnsigned(isPermanent ? extraCopies.get(reference) + 1 : 0);
    out.writeOptional(timeOf(reference), NO_TIME);
  }

  @Override
  void read(int reference, BinaryReader in) {
    int copies = in.readCount();
    if (copies > 0) {
      setPermanent(reference, copies);
    } else {
      longest.add(reference);
    }
    times.set(references.edgeOf(reference), in.readOptional(NO_TIME));
  }

  @Override
  long work() {
    return super.work() + longest.work();
  }

  @Override
  long bytes() {
    return super.bytes() + 24L * permanent.size() + longest.bytes();
  }

  private long edgeIfOurs(ChangeColumns changes, int row) {
    long edge = findEdge(changes, row);
    return withIntervalInWindow.contains(edge) || references.isReferenced(edge)
        ? edge
        : EdgeReferences.NO_EDGE;
  }

  private void setPermanent(int reference, long copies) {
    permanent.put(references.edgeOf(reference), reference);
    setExtraCopies(reference, copies - 1);
  }

  private void releaseAll(long edge) {
    references.of(edge).forEach((int reference) -> release(reference));
  }
}
