package dev.linchpin.core.internal.filter;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.adjacency.VertexLocations;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Each edge id is one reference, with the ends, the weight and the time of its latest add. */
final class EdgeIds extends ReferenceSource {
  // An id's location is its reference.
  private final VertexDirectory directory = new VertexDirectory();
  private final IntArrayList refs = new IntArrayList();

  private final IdStore read = new IdStore();

  EdgeIds(GraphOptions options) {
    super(options);
  }

  @Override
  void add(ChangeColumns changes, int row) {
    long edge = numberEdge(changes, row);
    if (EdgeReferences.isLoop(edge)) {
      remove(changes, row);
      references.pass(changes, row);
      return;
    }

    VertexDirectory.Found id =
        directory.findOrAdd(
            changes.ids(), changes.edgeIds().ref(row), VertexLocations.newVertex(0));
    int reference = id.location();
    boolean stays = reference >= 0 && references.edgeOf(reference) == edge;
    long until = changes.until(row);
    if (stays && until != NO_TIME) {
      // Two intervals of one edge join. An end that was open, the least of times, is now known.
      until = Math.max(until, references.until(reference));
    }
    if (!stays || (options.weighted() && references.weight(reference) != changes.weight(row))) {
      if (reference >= 0) {
        releaseKeepingId(reference);
      }
      reference = references.add(edge, changes.weight(row));
      name(reference, id.ref());
    }
    references.setUntil(reference, until);
    times.set(timeKey(reference), options.expiry() ? changes.time(row) : NO_TIME);
  }

  @Override
  void remove(ChangeColumns changes, int row) {
    int reference = referenceOf(changes.ids(), changes.edgeIds().ref(row));
    if (reference != NONE) {
      release(reference);
    }
  }

  @Override
  void release(int reference) {
    directory.remove(refs.getInt(reference));
    releaseKeepingId(reference);
  }

  /** {@code NONE} for an id that has no edge. */
  int referenceOf(IdStore ids, int ref) {
    return directory.find(ids, ref).location();
  }

  String idOf(int reference) {
    return directory.ids().name(refs.getInt(reference));
  }

  long fingerprint(int reference, long seed) {
    return directory.ids().fingerprint(refs.getInt(reference), seed);
  }

  /** The id, and its time. */
  @Override
  void write(int reference, BinaryWriter out) {
    directory.ids().write(refs.getInt(reference), /* tagged= */ true, out);
    out.writeOptional(timeOf(reference), NO_TIME);
  }

  @Override
  void read(int reference, BinaryReader in) {
    read.clear();
    name(reference, directory.findOrAdd(read, read.read(/* tagged= */ true, in), reference).ref());
    times.set(timeKey(reference), in.readOptional(NO_TIME));
  }

  @Override
  long bytes() {
    return super.bytes() + directory.estimatedBytes() + 5L * refs.size();
  }

  private void name(int reference, int ref) {
    if (reference == refs.size()) {
      refs.add(ref);
    }
    refs.set(reference, ref);
    directory.move(ref, reference);
  }

  private void releaseKeepingId(int reference) {
    times.set(timeKey(reference), NO_TIME);
    references.release(reference);
  }
}
