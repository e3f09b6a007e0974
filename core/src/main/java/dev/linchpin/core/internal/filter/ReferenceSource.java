package dev.linchpin.core.internal.filter;

import dev.linchpin.core.internal.adjacency.expiry.Expiry;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;

/** Decides which {@link EdgeReferences} a graph's changes to edges make and release. */
abstract class ReferenceSource {
  final GraphOptions options;
  final EdgeReferences references;
  final ReferencedVertices vertices;

  /** The times by which references expire, under their {@link #timeKey}s. */
  final Expiry times = new Expiry();

  // How many copies of its edge a reference stands for, beyond the first. Most have no entry.
  final Int2LongOpenHashMap extraCopies = new Int2LongOpenHashMap(0);

  ReferenceSource(GraphOptions options) {
    this.options = options;
    references = new EdgeReferences(options);
    vertices = references.vertices;
  }

  /** Looks at a window before its first change, while the graph is as the last one left it. */
  void open(ChangeColumns changes) {}

  abstract void add(ChangeColumns changes, int row);

  abstract void remove(ChangeColumns changes, int row);

  /** Releases a reference with all of its copies. */
  abstract void release(int reference);

  /** Ends a window, and releases the references that were last added before this time. */
  void close(long expireBefore) {
    EdgeReferences.takeBefore(times, expireBefore, this::release);
  }

  /** Writes what {@link ReferenceListing} leaves to the source. */
  abstract void write(int reference, BinaryWriter out);

  abstract void read(int reference, BinaryReader in);

  /** Called for each reference, once all those of its edge are read. */
  void afterReading(int reference) {}

  long timeKey(int reference) {
    return EdgeReferences.keyOf(reference);
  }

  /** The time by which a reference expires, or {@code NO_TIME}. */
  final long timeOf(int reference) {
    return times.timeOf(timeKey(reference));
  }

  /** The edge of a change, whose ends get numbers if they have none. */
  final long numberEdge(ChangeColumns changes, int row) {
    return references.edge(
        vertices.number(changes.ids(), changes.sources().ref(row)),
        vertices.number(changes.ids(), changes.targets().ref(row)));
  }

  /** The edge of a change; {@code NO_EDGE} if an end has no number. */
  final long findEdge(ChangeColumns changes, int row) {
    return references.findEdge(
        changes.ids(), changes.sources().ref(row), changes.targets().ref(row));
  }

  /** Takes away one of a reference's copies, unless it is the last. */
  final boolean removeExtraCopy(int reference) {
    if (extraCopies.isEmpty() || !extraCopies.containsKey(reference)) {
      return false;
    }
    if (extraCopies.addTo(reference, -1) == 1) {
      extraCopies.remove(reference);
    }
    if (options.parallelEdges()) {
      references.removeCopy(references.edgeOf(reference));
    }
    return true;
  }

  final void removeExtraCopies(int reference) {
    while (removeExtraCopy(reference)) {}
  }

  final void setExtraCopies(int reference, long count) {
    if (count > 0) {
      extraCopies.put(reference, count);
    }
  }

  /** The steps taken so far to order and to list the references of edges. */
  long work() {
    return references.work();
  }

  long bytes() {
    return references.bytes() + times.estimatedBytes() + 24L * extraCopies.size();
  }
}
