package dev.linchpin.flink.internal.window;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.spi.batch.CapturedRow;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.Inbound.Captured.Entry;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.state.ChecksummedValue;
import dev.linchpin.flink.internal.state.StoredForm;
import java.io.IOException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.typeinfo.Types;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a captured table that all runs and source subtasks have read, by hash, in each
 * graph's keyed state. It makes the checks that a {@link CapturedRow} asks for.
 *
 * <p>An insert costs a write, and a delete a read and two writes. A delete is kept until the
 * reorder limit has passed, since a slower partition may yet show that it took another row's link.
 */
final class CapturedTable {
  private static final int SWEEPS_IN_A_LIMIT = 4;

  private static final StoredForm<Place> PLACE = new StoredForm<>(Place.class);
  private static final StoredForm<Times> TIMES = new StoredForm<>(Times.class);

  private final long limit;
  private final MapState<Long, byte[]> rows;
  private final MapState<Long, byte[]> deletes;
  private final ValueState<byte[]> times;

  // Of the message that is being checked. One batch of writes costs far less than each by itself.
  private final Map<Long, byte[]> inserted = new HashMap<>();
  private long latestDelete;
  private long latestFailure;
  private long latestPass;
  private boolean bothDirections;

  private record Times(long latestDelete, long swept, long latestFailure, long latestPass) {}

  /** Where a row was inserted or deleted. */
  private record Place(long time, int stream) {
    static @Nullable Place of(byte @Nullable [] sealed) throws IOException {
      return sealed == null ? null : PLACE.open(sealed);
    }

    /** Whether this comes after a record in time order, though it was read before. */
    boolean follows(Entry entry) {
      return entry.time() != NO_TIME && isLaterThan(entry);
    }

    boolean isLaterThan(Entry entry) {
      return (stream != entry.stream() || stream == Entry.BY_TIME) && time > entry.time();
    }
  }

  /** Savepoints hold the states by these names. */
  CapturedTable(long limit, RuntimeContext runtime) {
    this.limit = limit;
    rows = runtime.getMapState(ChecksummedValue.map("captured-rows", Types.LONG));
    deletes = runtime.getMapState(ChecksummedValue.map("captured-deletes", Types.LONG));
    times = runtime.getState(ChecksummedValue.value("captured-times"));
  }

  /**
   * Takes the rows of the current key's graph, or stops the job.
   *
   * @param cutoff of the graph's reorder limit
   */
  void check(Inbound.Captured message, long cutoff) throws Exception {
    inserted.clear();
    byte[] sealed = times.value();
    Times saved =
        sealed == null ? new Times(NO_TIME, NO_TIME, NO_TIME, NO_TIME) : TIMES.open(sealed);
    latestDelete = saved.latestDelete();
    latestFailure = saved.latestFailure();
    latestPass = saved.latestPass();
    long swept = saved.swept();
    bothDirections = rows.contains(CapturedRow.BOTH_DIRECTIONS);
    for (Entry entry : message.entries()) {
      if (!take(entry)) {
        throw new FatalException(entry.location() + ": " + entry.row().fault());
      }
    }
    rows.putAll(inserted);
    if (cutoff > swept + limit / SWEEPS_IN_A_LIMIT) {
      forgetDeletes(cutoff);
      swept = cutoff;
    }
    times.update(TIMES.seal(new Times(latestDelete, swept, latestFailure, latestPass)));
  }

  /** Returns whether the row passes its check. */
  private boolean take(Entry entry) throws Exception {
    return switch (entry.row().kind()) {
      case INSERTED -> insert(entry);
      case DELETED -> delete(entry);
      case EXPECTED -> find(entry.row().hash()) != null;
      case PASSED -> pass(entry);
      case FAILED -> fail(entry);
      case REMOVED -> remove(entry);
    };
  }

  private boolean pass(Entry entry) throws Exception {
    long pair = entry.row().hash();
    inserted.put(pair, placeOf(entry));
    latestPass = Math.max(latestPass, entry.time());
    Place failed = entry.time() >= latestFailure ? null : Place.of(deletes.get(pair));
    return failed == null || !failed.isLaterThan(entry);
  }

  private boolean fail(Entry entry) throws Exception {
    long pair = entry.row().hash();
    Place earlier = entry.time() >= latestFailure ? null : Place.of(deletes.get(pair));
    if (entry.time() != NO_TIME && (earlier == null || earlier.time() < entry.time())) {
      deletes.put(pair, placeOf(entry));
      latestFailure = Math.max(latestFailure, entry.time());
    }
    Place passed = find(pair);
    return passed == null || passed.follows(entry);
  }

  /** A removal that is out of order may have been overruled, so its pair is kept. */
  private boolean remove(Entry entry) throws Exception {
    return (entry.time() != NO_TIME && entry.time() < latestPass) || delete(entry);
  }

  private boolean insert(Entry entry) throws Exception {
    inserted.put(entry.row().hash(), placeOf(entry));
    if (entry.row().hash() == CapturedRow.BOTH_DIRECTIONS) {
      bothDirections = true;
      // A topic may have been read ahead of the initial graph.
      return latestDelete == NO_TIME;
    }
    if (entry.row().other() == CapturedRow.NONE || entry.time() >= latestDelete) {
      return true;
    }
    Place deleted = Place.of(deletes.get(entry.row().other()));
    return deleted == null || !deleted.follows(entry);
  }

  private boolean delete(Entry entry) throws Exception {
    CapturedRow row = entry.row();
    inserted.remove(row.hash());
    rows.remove(row.hash());
    if (row.other() == CapturedRow.NONE) {
      return true;
    }
    if (entry.time() != NO_TIME) {
      deletes.put(row.hash(), placeOf(entry));
      latestDelete = Math.max(latestDelete, entry.time());
    }
    Place other = find(row.other());
    return !bothDirections && (other == null || other.follows(entry));
  }

  private @Nullable Place find(long hash) throws Exception {
    byte[] fresh = inserted.get(hash);
    return Place.of(fresh != null ? fresh : rows.get(hash));
  }

  private void forgetDeletes(long cutoff) throws Exception {
    for (Iterator<Map.Entry<Long, byte[]>> each = deletes.iterator(); each.hasNext(); ) {
      if (PLACE.open(each.next().getValue()).time() < cutoff) {
        each.remove();
      }
    }
  }

  private static byte[] placeOf(Entry entry) throws IOException {
    return PLACE.seal(new Place(entry.time(), entry.stream()));
  }
}
