package dev.linchpin.core.internal.filter;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;

/**
 * The rows of a table. An add is one more row, and a removal takes one row with its ends and its
 * weight. Equal rows share a reference, which has the time of the latest. A row whose ends are the
 * same keeps that vertex alone.
 */
final class CountedRows extends ReferenceSource {
  private record WeightedEdge(long edge, double weight) {}

  // Only the references of edges that have had several.
  private final Object2IntOpenHashMap<WeightedEdge> byWeight = new Object2IntOpenHashMap<>(0);

  CountedRows(GraphOptions options) {
    super(options);
    byWeight.defaultReturnValue(NONE);
  }

  @Override
  void add(ChangeColumns changes, int row) {
    long edge = numberEdge(changes, row);
    int lightest = references.lightest(edge);
    int reference = find(lightest, edge, changes.weight(row));
    if (reference == NONE) {
      reference = references.add(edge, changes.weight(row));
      indexIfSeveral(lightest, reference);
    } else {
      extraCopies.addTo(reference, 1);
      if (options.parallelEdges()) {
        references.addCopy(edge);
      }
    }
    if (options.expiry()) {
      times.set(timeKey(reference), changes.time(row));
    }
  }

  @Override
  void remove(ChangeColumns changes, int row) {
    long edge = findEdge(changes, row);
    int reference = find(references.lightest(edge), edge, changes.weight(row));
    if (reference != NONE && !removeExtraCopy(reference)) {
      release(reference);
    }
  }

  @Override
  void release(int reference) {
    removeExtraCopies(reference);
    if (!byWeight.isEmpty()) {
      byWeight.removeInt(weightedEdge(reference));
    }
    times.set(timeKey(reference), NO_TIME);
    references.release(reference);
  }

  @Override
  void close(long expireBefore) {
    super.close(expireBefore);
    vertices.dropUnused(references::removeVertex);
  }

  /** The count of rows less one, and the time if it can expire. */
  @Override
  void write(int reference, BinaryWriter out) {
    out.writeUnsigned(extraCopies.get(reference));
    if (options.expiry()) {
      out.writeOptional(timeOf(reference), NO_TIME);
    }
  }

  @Override
  void read(int reference, BinaryReader in) {
    setExtraCopies(reference, in.readUnsigned());
    if (options.expiry()) {
      times.set(timeKey(reference), in.readOptional(NO_TIME));
    }
  }

  @Override
  void afterReading(int reference) {
    if (options.weighted()) {
      indexIfSeveral(references.lightest(references.edgeOf(reference)), reference);
    }
  }

  @Override
  long bytes() {
    return super.bytes() + 48L * byWeight.size();
  }

  private int find(int lightest, long edge, double weight) {
    return lightest == NONE || !options.weighted() || references.weight(lightest) == weight
        ? lightest
        : byWeight.getInt(new WeightedEdge(edge, weight));
  }

  private void indexIfSeveral(int lightest, int reference) {
    if (lightest != NONE && lightest != reference) {
      byWeight.put(weightedEdge(lightest), lightest);
      byWeight.put(weightedEdge(reference), reference);
    }
  }

  private WeightedEdge weightedEdge(int reference) {
    return new WeightedEdge(references.edgeOf(reference), references.weight(reference));
  }
}
