package dev.linchpin.core.internal.filter;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.adjacency.Expiry;
import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.adjacency.VertexLocations;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Each edge id is one hold, with the ends, the weight and the time of its latest add. */
final class EdgeIds implements ReferenceSource {
  private final EdgeReferences holds;
  private final GraphOptions options;
  // An id's place is its hold.
  private final VertexDirectory directory = new VertexDirectory();
  private final IntArrayList refs = new IntArrayList();
  private final Expiry times = new Expiry();
  private final IdStore read = new IdStore();

  EdgeIds(EdgeReferences holds, GraphOptions options) {
    this.holds = holds;
    this.options = options;
  }

  @Override
  public void add(ChangeColumns changes, int row) {
    IdStore ids = changes.ids();
    int source = holds.vertices.number(ids, changes.sources().ref(row));
    int target = holds.vertices.number(ids, changes.targets().ref(row));
    if (source == target) {
      remove(changes, row);
      holds.pass(changes, row);
      return;
    }
    long edge = holds.edge(source, target);
    VertexDirectory.Found id =
        directory.findOrAdd(ids, changes.edgeIds().ref(row), VertexLocations.newVertex(0));
    int hold = id.location();
    boolean stays = hold >= 0 && holds.edgeOf(hold) == edge;
    long until = changes.until(row);
    if (stays && until != NO_TIME) {
      // Two spans of one edge join. An end that was open, the least of times, is now known.
      until = Math.max(until, holds.until(hold));
    }
    if (!stays || (options.weighted() && holds.weight(hold) != changes.weight(row))) {
      if (hold >= 0) {
        releaseKeepingId(hold);
      }
      hold = holds.add(edge, changes.weight(row));
      name(hold, id.ref());
    }
    holds.setUntil(hold, until);
    times.set(EdgeReferences.keyOf(hold), options.expiry() ? changes.time(row) : NO_TIME);
  }

  @Override
  public void remove(ChangeColumns changes, int row) {
    int hold = holdOf(changes.ids(), changes.edgeIds().ref(row));
    if (hold != NONE) {
      release(hold);
    }
  }

  @Override
  public void release(int hold) {
    directory.remove(refs.getInt(hold));
    releaseKeepingId(hold);
  }

  @Override
  public void close(long expireBefore) {
    EdgeReferences.takeBefore(times, expireBefore, this::release);
  }

  @Override
  public long oldestTime() {
    return times.oldest();
  }

  @Override
  public long timeOf(int hold) {
    return times.timeOf(EdgeReferences.keyOf(hold));
  }

  /** {@code NONE} for an id that has no edge. */
  int holdOf(IdStore ids, int ref) {
    return directory.find(ids, ref).location();
  }

  String idOf(int hold) {
    return directory.ids().name(refs.getInt(hold));
  }

  long fingerprint(int hold, long seed) {
    return directory.ids().fingerprint(refs.getInt(hold), seed);
  }

  /** The id, and its time. */
  @Override
  public void write(int hold, BinaryWriter out) {
    directory.ids().write(refs.getInt(hold), /* tagged= */ true, out);
    out.writeOptional(timeOf(hold), NO_TIME);
  }

  @Override
  public void read(int hold, BinaryReader in) {
    read.clear();
    name(hold, directory.findOrAdd(read, read.read(/* tagged= */ true, in), hold).ref());
    times.set(EdgeReferences.keyOf(hold), in.readOptional(NO_TIME));
  }

  @Override
  public long bytes() {
    return directory.estimatedBytes() + 5L * refs.size() + times.estimatedBytes();
  }

  private void name(int hold, int ref) {
    if (hold == refs.size()) {
      refs.add(ref);
    }
    refs.set(hold, ref);
    directory.move(ref, hold);
  }

  private void releaseKeepingId(int hold) {
    times.set(EdgeReferences.keyOf(hold), NO_TIME);
    holds.release(hold);
  }
}
