package dev.linchpin.core.internal.filter;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.adjacency.Expiry;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;

/**
 * The rows of a table. An add is one more row, and a removal takes one row with its ends and its
 * weight. Equal rows share a hold, which has the time of the latest. A row whose ends are the same
 * holds that vertex alone.
 */
final class CountedRows implements ReferenceSource {
  private record Weighed(long edge, double weight) {}

  private final EdgeReferences holds;
  private final GraphOptions options;
  private final Expiry times = new Expiry();

  // Most rows are their edge's only one, and are in neither map.
  private final Int2LongOpenHashMap repeats = new Int2LongOpenHashMap(0);
  private final Object2IntOpenHashMap<Weighed> rivals = new Object2IntOpenHashMap<>(0);

  CountedRows(EdgeReferences holds, GraphOptions options) {
    this.holds = holds;
    this.options = options;
    rivals.defaultReturnValue(NONE);
  }

  @Override
  public void add(ChangeColumns changes, int row) {
    int source = holds.vertices.number(changes.ids(), changes.sources().ref(row));
    int target = holds.vertices.number(changes.ids(), changes.targets().ref(row));
    long edge = holds.edge(source, target);
    int lightest = holds.lightest(edge);
    int hold = find(lightest, edge, changes.weight(row));
    if (hold == NONE) {
      hold = holds.add(edge, changes.weight(row));
      if (lightest != NONE) {
        list(lightest);
        list(hold);
      }
    } else {
      repeats.addTo(hold, 1);
      if (options.parallelEdges()) {
        holds.addCopy(edge);
      }
    }
    if (options.expiry()) {
      times.set(EdgeReferences.keyOf(hold), changes.time(row));
    }
  }

  @Override
  public void remove(ChangeColumns changes, int row) {
    int source = holds.vertices.find(changes.ids(), changes.sources().ref(row));
    int target = holds.vertices.find(changes.ids(), changes.targets().ref(row));
    if (source == NONE || target == NONE) {
      return;
    }
    long edge = holds.edge(source, target);
    int hold = find(holds.lightest(edge), edge, changes.weight(row));
    if (hold != NONE && !takeRepeat(hold)) {
      release(hold);
    }
  }

  @Override
  public void release(int hold) {
    for (boolean repeated = true; repeated; ) {
      repeated = takeRepeat(hold);
    }
    if (!rivals.isEmpty()) {
      rivals.removeInt(weighed(hold));
    }
    times.set(EdgeReferences.keyOf(hold), NO_TIME);
    holds.release(hold);
  }

  @Override
  public void close(long expireBefore) {
    EdgeReferences.takeBefore(times, expireBefore, this::release);
    holds.vertices.dropUnused(holds::removeVertex);
  }

  @Override
  public long oldestTime() {
    return times.oldest();
  }

  @Override
  public long timeOf(int hold) {
    return times.timeOf(EdgeReferences.keyOf(hold));
  }

  /** The count of rows less one, and the time if it can expire. */
  @Override
  public void write(int hold, BinaryWriter out) {
    out.writeUnsigned(repeats.get(hold));
    if (options.expiry()) {
      out.writeOptional(timeOf(hold), NO_TIME);
    }
  }

  @Override
  public void read(int hold, BinaryReader in) {
    long more = in.readUnsigned();
    if (more > 0) {
      repeats.put(hold, more);
    }
    if (options.expiry()) {
      times.set(EdgeReferences.keyOf(hold), in.readOptional(NO_TIME));
    }
  }

  @Override
  public void afterReading(int hold) {
    int lightest = options.weighted() ? holds.lightest(holds.edgeOf(hold)) : hold;
    if (lightest != hold) {
      list(lightest);
      list(hold);
    }
  }

  @Override
  public long bytes() {
    return 24L * repeats.size() + 48L * rivals.size() + times.estimatedBytes();
  }

  private int find(int lightest, long edge, double weight) {
    return lightest == NONE || !options.weighted() || holds.weight(lightest) == weight
        ? lightest
        : rivals.getInt(new Weighed(edge, weight));
  }

  private void list(int hold) {
    rivals.put(weighed(hold), hold);
  }

  private Weighed weighed(int hold) {
    return new Weighed(holds.edgeOf(hold), holds.weight(hold));
  }

  /** Takes one of a hold's rows, unless it is the last. */
  private boolean takeRepeat(int hold) {
    if (repeats.isEmpty() || !repeats.containsKey(hold)) {
      return false;
    }
    if (repeats.addTo(hold, -1) == 1) {
      repeats.remove(hold);
    }
    if (options.parallelEdges()) {
      holds.removeCopy(holds.edgeOf(hold));
    }
    return true;
  }
}
