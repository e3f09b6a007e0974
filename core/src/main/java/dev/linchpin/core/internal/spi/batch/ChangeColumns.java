package dev.linchpin.core.internal.spi.batch;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A list of changes as parallel arrays. The columns of weights, times, edge ids and untils exist
 * only once a change needs them. A vertex change holds its vertex as both source and target.
 */
public final class ChangeColumns {
  /** The graph of a change that names none. */
  public static final String DEFAULT_GRAPH = "default";

  /** The time of a change that has none. */
  public static final long NO_TIME = Long.MIN_VALUE;

  /** The until of a vertex whose row says that it never ends. */
  public static final long FOR_EVER = Long.MAX_VALUE;

  /** Changes that travel or are stored together have about so many bytes of ids at most. */
  public static final int PIECE_BYTES = 1 << 20;

  // The positions are the stored codes.
  private static final Op[] OPS = {Op.ADD, Op.REMOVE, Op.ADD_VERTEX, Op.REMOVE_VERTEX};
  private static final int HAS_TEXTS = 1;
  private static final int HAS_WEIGHTS = 2;
  private static final int HAS_TIMES = 4;
  private static final int HAS_EXPIRY = 8;
  private static final int HAS_ORDER = 16;
  // In a change's code, above its op.
  private static final int WITH_EDGE_ID = 4;
  private static final int WITH_UNTIL = 8;

  private final IdStore ids = new IdStore();
  private final IdColumn sources = new IdColumn(ids);
  private final IdColumn targets = new IdColumn(ids);
  private final IdColumn edgeIds = new IdColumn(ids);
  private final OrderColumns order = new OrderColumns();
  private byte[] ops = new byte[0];
  private double[] weights = new double[0];
  private long[] times = new long[0];
  private long[] untils = new long[0];
  private boolean hasReferences;
  private long expireBefore = NO_TIME;
  private int size;

  /** The earlier of two times, either of which may be {@link #NO_TIME}. */
  public static long earlier(long one, long other) {
    return one == NO_TIME || other == NO_TIME ? Math.max(one, other) : Math.min(one, other);
  }

  public int size() {
    return size;
  }

  public Op op(int index) {
    return OPS[ops[index] & (WITH_EDGE_ID - 1)];
  }

  /** The store of both columns' refs. */
  public IdStore ids() {
    return ids;
  }

  /** The first end of each change, or the vertex of a vertex change. */
  public IdColumn sources() {
    return sources;
  }

  /** The second end of each change. */
  public IdColumn targets() {
    return targets;
  }

  /** Whether any change has an edge id or an until. */
  public boolean hasReferences() {
    return hasReferences;
  }

  /** Whether the change names its edge by an id. The ends of such a removal mean nothing. */
  public boolean hasEdgeId(int index) {
    return (ops[index] & WITH_EDGE_ID) != 0;
  }

  /** The id of each change that has one. */
  public IdColumn edgeIds() {
    return edgeIds;
  }

  /**
   * When the interval of an add ends, or {@link #NO_TIME}. A removal that has an until only marks
   * that end, and takes nothing that lasts longer.
   */
  public long until(int index) {
    return (ops[index] & WITH_UNTIL) != 0 ? untils[index] : NO_TIME;
  }

  /** It is 1 unless the change gave another. */
  public double weight(int index) {
    return weights.length == 0 ? 1 : weights[index];
  }

  /** Epoch milliseconds, or {@link #NO_TIME}. */
  public long time(int index) {
    return times.length == 0 ? NO_TIME : times[index];
  }

  /** Whether the change only marks the end of an interval. */
  public boolean endsInterval(int index) {
    return until(index) != NO_TIME && (op(index) == Op.REMOVE || op(index) == Op.REMOVE_VERTEX);
  }

  /** The changes' places in time order, which need not be those of their {@link #time}. */
  public OrderColumns order() {
    return order;
  }

  /** Edges last added before this time go after the changes; {@link #NO_TIME} if none do. */
  public long expireBefore() {
    return expireBefore;
  }

  /** Makes the edges last added before this time expire after the changes. */
  public void setExpireBefore(long time) {
    expireBefore = time;
  }

  /** Appends a change whose ids are numbers. */
  public void append(Op op, long source, long target, double weight, long time) {
    int index = appendRow(op, weight, time);
    sources.set(index, ids.add(source));
    targets.set(index, ids.add(isVertexChange(op) ? source : target));
  }

  /** The target of a vertex change is ignored. */
  public void append(Op op, String source, String target, double weight, long time) {
    String other = isVertexChange(op) ? source : target;
    if (source == null || other == null) {
      throw new NullPointerException("a vertex id is null");
    }
    reserve(size + 1);
    sources.set(size, ids.add(source));
    targets.set(size, ids.add(other));
    appendRow(op, weight, time);
  }

  /** Appends a change whose ids are refs of another store. */
  public void append(Op op, IdStore from, int source, int target, double weight, long time) {
    int index = appendRow(op, weight, time);
    sources.set(index, ids.add(from, source));
    targets.set(index, ids.add(from, target));
  }

  /** Gives the last change an edge id, an until, both, or with null and no time neither. */
  public void setLastIdAndUntil(@Nullable String edgeId, long until) {
    if (edgeId != null) {
      markEdgeId(size - 1).set(size - 1, ids.add(edgeId));
    }
    setUntil(size - 1, until);
  }

  /** Appends a copy of one change of other columns. */
  public void append(ChangeColumns from, int fromIndex) {
    appendAt(from.time(fromIndex), from, fromIndex);
  }

  /** Appends a copy of one change of other columns, with another time. */
  public void appendAt(long time, ChangeColumns from, int fromIndex) {
    int source = from.sources.ref(fromIndex);
    int target = from.targets.ref(fromIndex);
    append(from.op(fromIndex), from.ids, source, target, from.weight(fromIndex), time);
    if (from.hasEdgeId(fromIndex)) {
      markEdgeId(size - 1).set(size - 1, ids.add(from.ids, from.edgeIds.ref(fromIndex)));
    }
    setUntil(size - 1, from.until(fromIndex));
    order.set(size - 1, from.order.time(fromIndex), from.order.position(fromIndex));
  }

  /** Appends the changes from {@code start} up to, but not including, {@code end}. */
  public void append(ChangeColumns from, int start, int end) {
    int count = end - start;
    reserve(size + count);
    if (isBare() && from.isBare()) {
      System.arraycopy(from.ops, start, ops, size, count);
      sources.copy(size, from.sources, start, count);
      targets.copy(size, from.targets, start, count);
      order.copy(size, from.order, start, count);
      size += count;
      return;
    }
    for (int i = start; i < end; i++) {
      append(from, i);
    }
  }

  /** Where a piece ends that starts at an index: after so many changes, or {@link #PIECE_BYTES}. */
  public int endOfPiece(int start, int mostChanges) {
    int end = start + Math.min(size - start, mostChanges);
    long bytes = 0;
    for (int i = start; i < end && ids.usedBytes() > PIECE_BYTES; i++) {
      bytes += ids.bytesOf(sources.ref(i)) + ids.bytesOf(targets.ref(i));
      bytes += hasEdgeId(i) ? ids.bytesOf(edgeIds.ref(i)) : 0;
      if (bytes >= PIECE_BYTES) {
        return i + 1;
      }
    }
    return end;
  }

  /** Forgets the changes and the expiry, and keeps the arrays. */
  public void clear() {
    size = 0;
    ids.clear();
    order.clear();
    hasReferences = false;
    expireBefore = NO_TIME;
  }

  /** The stored form. Saved state holds these bytes, so every release must read them. */
  public byte[] toBytes() {
    ByteArrayOutputStream bytes =
        new ByteArrayOutputStream((int) Math.min(1 << 30, 16 + 8L * size + ids.bytes()));
    BinaryWriter out = new BinaryWriter(bytes);
    boolean tagged =
        !ids.hasNoEntry()
            && IntStream.range(0, size)
                .anyMatch(i -> ids.isText(sources.ref(i)) || ids.isText(targets.ref(i)));
    out.writeByte(
        (tagged ? HAS_TEXTS : 0)
            | (weights.length > 0 ? HAS_WEIGHTS : 0)
            | (times.length > 0 ? HAS_TIMES : 0)
            | (expireBefore != NO_TIME ? HAS_EXPIRY : 0)
            | (order.isUsed() ? HAS_ORDER : 0));
    out.writeUnsigned(size);
    if (expireBefore != NO_TIME) {
      out.writeSigned(expireBefore);
    }
    for (int i = 0; i < size; i++) {
      out.writeByte(ops[i]);
      if (weights.length > 0) {
        out.writeDouble(weights[i]);
      }
      if (times.length > 0) {
        out.writeSigned(times[i] - (i == 0 ? 0 : times[i - 1]));
      }
      ids.write(sources.ref(i), tagged, out);
      ids.write(targets.ref(i), tagged, out);
      if (hasEdgeId(i)) {
        ids.write(edgeIds.ref(i), /* tagged= */ true, out);
      }
      if (until(i) != NO_TIME) {
        out.writeSigned(until(i) - time(i));
      }
    }
    if (order.isUsed()) {
      order.write(size, out);
    }
    out.flush();
    return bytes.toByteArray();
  }

  /** Reads what {@link #toBytes} wrote. */
  public static ChangeColumns fromBytes(byte[] bytes) {
    BinaryReader in = new BinaryReader(bytes);
    ChangeColumns changes = new ChangeColumns();
    int flags = in.readBelow(2 * HAS_ORDER);
    int count = in.readBelow(bytes.length);
    if ((flags & HAS_EXPIRY) != 0) {
      changes.expireBefore = in.readSigned();
    }
    changes.reserve(count);
    long time = (flags & HAS_TIMES) != 0 ? 0 : NO_TIME;
    for (int i = 0; i < count; i++) {
      int code = in.readBelow(2 * WITH_UNTIL);
      double weight = (flags & HAS_WEIGHTS) != 0 ? in.readDouble() : 1;
      time += (flags & HAS_TIMES) != 0 ? in.readSigned() : 0;
      changes.appendRow(OPS[code % WITH_EDGE_ID], weight, time);
      changes.sources.set(i, changes.ids.read((flags & HAS_TEXTS) != 0, in));
      changes.targets.set(i, changes.ids.read((flags & HAS_TEXTS) != 0, in));
      if ((code & WITH_EDGE_ID) != 0) {
        changes.markEdgeId(i).set(i, changes.ids.read(/* tagged= */ true, in));
      }
      if ((code & WITH_UNTIL) != 0) {
        changes.setUntil(i, time + in.readSigned());
      }
    }
    if ((flags & HAS_ORDER) != 0) {
      changes.order.read(count, in);
    }
    return changes;
  }

  private static boolean isVertexChange(Op op) {
    return op == Op.ADD_VERTEX || op == Op.REMOVE_VERTEX;
  }

  /** Whether there are only ops, ids and their order. */
  private boolean isBare() {
    return weights.length == 0 && times.length == 0 && !hasReferences;
  }

  private IdColumn markEdgeId(int index) {
    ops[index] |= WITH_EDGE_ID;
    hasReferences = true;
    edgeIds.reserve(ops.length);
    return edgeIds;
  }

  private void setUntil(int index, long until) {
    if (until != NO_TIME) {
      ops[index] |= WITH_UNTIL;
      hasReferences = true;
      untils = untils.length < ops.length ? Arrays.copyOf(untils, ops.length) : untils;
      untils[index] = until;
    }
  }

  private int appendRow(Op op, double weight, long time) {
    if (!Double.isFinite(weight)) {
      throw new IllegalArgumentException("a weight must be a finite number, not " + weight);
    }
    reserve(size + 1);
    if (weight != 1 && weights.length == 0) {
      weights = new double[ops.length];
      Arrays.fill(weights, 1);
    }
    if (time != NO_TIME && times.length == 0) {
      times = new long[ops.length];
      Arrays.fill(times, NO_TIME);
    }
    ops[size] = (byte) (op == Op.ADD ? 0 : op == Op.REMOVE ? 1 : op == Op.ADD_VERTEX ? 2 : 3);
    if (weights.length > 0) {
      // Adding zero turns -0.0 into 0.0, so that equal weights have equal bits.
      weights[size] = weight + 0.0;
    }
    if (times.length > 0) {
      times[size] = time;
    }
    return size++;
  }

  /** Makes room for this many changes in all. */
  public void reserve(int needed) {
    if (needed <= ops.length) {
      return;
    }
    int capacity = Math.max(Math.max(needed, 4), ops.length + ops.length / 2);
    ops = Arrays.copyOf(ops, capacity);
    sources.reserve(capacity);
    targets.reserve(capacity);
    order.expect(capacity);
    if (weights.length > 0) {
      weights = Arrays.copyOf(weights, capacity);
    }
    if (times.length > 0) {
      times = Arrays.copyOf(times, capacity);
    }
  }
}
