package dev.linchpin.flink.internal.order;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;
import static dev.linchpin.core.internal.spi.batch.OrderColumns.sequenceOf;
import static dev.linchpin.core.internal.spi.batch.OrderColumns.streamOf;

import dev.linchpin.core.internal.spi.batch.EdgeState;
import it.unimi.dsi.fastutil.io.FastByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The form of an entry, on the heap and in saved state: its key, time, position and flags in 34
 * bytes, and then the fields that the flags name, in the order of the flags.
 */
@SuppressWarnings("EnumOrdinal") // Those of the kinds are stored.
final class HistoryEntryCodec {
  static final int FIXED = 34;

  private static final int TIME = 16;
  private static final int POSITION = 24;
  private static final int FLAGS = 32;

  private static final int KIND = 7;
  private static final int IN_ORDER = 1 << 3;
  // Each of these stands for eight bytes.
  private static final int SOURCE = 1 << 4;
  private static final int TARGET = 1 << 5;
  private static final int STAMP = 1 << 6;
  private static final int WEIGHT = 1 << 7;
  private static final int UNTIL = 1 << 8;
  private static final int WINDOW = 1 << 9;
  private static final int WORDS = SOURCE | TARGET | STAMP | WEIGHT | UNTIL | WINDOW;
  private static final int WAS_ABSENT = 1 << 10;
  private static final int WAS_PRESENT = 1 << 11;
  private static final int BEFORE_BYTES = 40;
  private static final int INTERVAL_BYTES = 16;

  private static final List<HistoryEntry.Kind> KINDS = List.of(HistoryEntry.Kind.values());

  private HistoryEntryCodec() {}

  static ByteBuffer wrap(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  static int longest(HistoryEntry entry) {
    int intervals = entry.before == null ? 0 : entry.before.state().intervals().size();
    return FIXED + Long.BYTES * Integer.bitCount(WORDS) + BEFORE_BYTES + INTERVAL_BYTES * intervals;
  }

  static void write(HistoryEntry entry, ByteBuffer out) {
    int start = out.position();
    out.putLong(entry.key.first()).putLong(entry.key.second());
    out.putLong(entry.time).putLong(entry.position).putShort((short) 0);
    int flags = entry.kind.ordinal() | (entry.inOrder ? IN_ORDER : 0);
    if (entry.source != 0) {
      flags |= SOURCE | TARGET;
      out.putLong(entry.source).putLong(entry.target);
    }
    flags |= putUnless(entry.time, entry.stamp, STAMP, out);
    flags |= putUnless(bits(1), bits(entry.weight), WEIGHT, out);
    flags |= putUnless(NO_TIME, entry.until, UNTIL, out);
    flags |= putUnless(HistoryEntry.NO_WINDOW, entry.window, WINDOW, out);
    HistoryEntry.Before before = entry.before;
    if (before != null && before.state().isAbsent()) {
      flags |= WAS_ABSENT;
    } else if (before != null) {
      flags |= WAS_PRESENT;
      EdgeState state = before.state();
      out.putInt(state.intervals().size());
      state
          .intervals()
          .forEach(interval -> out.putLong(interval.until()).putDouble(interval.weight()));
      out.putInt(state.copies()).putDouble(state.weight()).putLong(state.time());
      out.putLong(before.source()).putLong(before.target());
    }
    out.putShort(start + FLAGS, (short) flags);
  }

  static HistoryEntry read(ByteBuffer entries, int at) {
    int flags = entries.getShort(at + FLAGS);
    HistoryEntry entry =
        new HistoryEntry(
            new HistoryKey(entries.getLong(at), entries.getLong(at + Long.BYTES)),
            KINDS.get(flags & KIND),
            time(entries, at),
            entries.getLong(at + POSITION));
    entry.inOrder = (flags & IN_ORDER) != 0;
    if (flags < SOURCE) {
      return entry;
    }
    ByteBuffer in = entries.duplicate().order(entries.order()).position(at + FIXED);
    entry.source = (flags & SOURCE) != 0 ? in.getLong() : 0;
    entry.target = (flags & TARGET) != 0 ? in.getLong() : 0;
    entry.stamp = (flags & STAMP) != 0 ? in.getLong() : entry.time;
    entry.weight = (flags & WEIGHT) != 0 ? in.getDouble() : 1;
    entry.until = (flags & UNTIL) != 0 ? in.getLong() : NO_TIME;
    entry.window = (flags & WINDOW) != 0 ? in.getLong() : HistoryEntry.NO_WINDOW;
    if ((flags & WAS_ABSENT) != 0) {
      entry.before = HistoryEntry.Before.ABSENT;
    } else if ((flags & WAS_PRESENT) != 0) {
      List<EdgeState.Interval> intervals = new ArrayList<>();
      for (int left = in.getInt(); left > 0; left--) {
        intervals.add(new EdgeState.Interval(in.getLong(), in.getDouble()));
      }
      EdgeState state = new EdgeState(in.getInt(), in.getDouble(), in.getLong(), intervals);
      entry.before = new HistoryEntry.Before(state, in.getLong(), in.getLong());
    }
    return entry;
  }

  static int length(ByteBuffer entries, int at) {
    int flags = entries.getShort(at + FLAGS);
    int length = FIXED + Long.BYTES * Integer.bitCount(flags & WORDS);
    return (flags & WAS_PRESENT) == 0
        ? length
        : length + BEFORE_BYTES + INTERVAL_BYTES * entries.getInt(at + length);
  }

  /** Appends an entry to a page, where they lie one after another. */
  static void copy(ByteBuffer entries, int at, FastByteArrayOutputStream page) {
    page.write(entries.array(), entries.arrayOffset() + at, length(entries, at));
  }

  /** Returns a page, and starts the next. */
  static byte[] take(FastByteArrayOutputStream page) {
    byte[] bytes = Arrays.copyOf(page.array, page.length);
    page.reset();
    return bytes;
  }

  static boolean hasKey(ByteBuffer entries, int at, long first, long second) {
    return entries.getLong(at) == first && entries.getLong(at + Long.BYTES) == second;
  }

  static long spread(ByteBuffer entries, int at) {
    return HistoryKey.spread(entries.getLong(at), entries.getLong(at + Long.BYTES));
  }

  static long time(ByteBuffer entries, int at) {
    return entries.getLong(at + TIME);
  }

  static long sequence(ByteBuffer entries, int at) {
    return sequenceOf(entries.getLong(at + POSITION));
  }

  /** Whether a later entry of the same kind leaves nothing of this one's effect. */
  static boolean isReplaceable(ByteBuffer entries, int at) {
    int flags = entries.getShort(at + FLAGS);
    return (flags & (UNTIL | WINDOW)) == 0
        || (flags & KIND) == HistoryEntry.Kind.REMOVE_VERTEX.ordinal();
  }

  /** Whether two replaceable entries are of one key, of one kind, and have the same ends. */
  static boolean areAlike(ByteBuffer entries, int one, int other) {
    int flags = entries.getShort(one + FLAGS);
    return hasKey(entries, other, entries.getLong(one), entries.getLong(one + Long.BYTES))
        && isReplaceable(entries, other)
        && ((flags ^ entries.getShort(other + FLAGS)) & (KIND | SOURCE | TARGET)) == 0
        && ((flags & SOURCE) == 0
            || hasKey(
                entries,
                other + FIXED,
                entries.getLong(one + FIXED),
                entries.getLong(one + FIXED + Long.BYTES)));
  }

  /** Whether one entry comes after another in time order, whatever other entries there are. */
  static boolean surelyFollows(ByteBuffer entries, int one, int other, boolean anySequential) {
    int byTime = Long.compare(time(entries, one), time(entries, other));
    boolean cameSecond = sequence(entries, one) > sequence(entries, other);
    if (!anySequential) {
      return byTime > 0 || (byTime == 0 && cameSecond);
    }
    return byTime >= 0
        && cameSecond
        && streamOf(entries.getLong(one + POSITION)) == streamOf(entries.getLong(other + POSITION));
  }

  private static long bits(double weight) {
    return Double.doubleToLongBits(weight);
  }

  private static int putUnless(long usual, long value, int flag, ByteBuffer out) {
    if (value == usual) {
      return 0;
    }
    out.putLong(value);
    return flag;
  }
}
