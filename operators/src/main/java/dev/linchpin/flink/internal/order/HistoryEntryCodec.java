package dev.linchpin.flink.internal.order;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;
import static dev.linchpin.core.internal.spi.batch.OrderColumns.sequenceOf;
import static dev.linchpin.core.internal.spi.batch.OrderColumns.streamOf;

import dev.linchpin.core.internal.spi.batch.EdgeState;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * The form of a note, on the heap and in saved state: its key, time, position and flags in 34
 * bytes, and then the fields that the flags name, in the order of the flags.
 */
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
  private static final int SPAN_BYTES = 16;

  private static final List<HistoryEntry.Kind> KINDS = List.of(HistoryEntry.Kind.values());

  private HistoryEntryCodec() {}

  static ByteBuffer wrap(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  static int longest(HistoryEntry note) {
    int spans = note.before == null ? 0 : note.before.state().intervals().size();
    return FIXED + Long.BYTES * Integer.bitCount(WORDS) + BEFORE_BYTES + SPAN_BYTES * spans;
  }

  static void write(HistoryEntry note, ByteBuffer out) {
    int start = out.position();
    out.putLong(note.key.first()).putLong(note.key.second());
    out.putLong(note.time).putLong(note.position).putShort((short) 0);
    int flags = note.kind.code | (note.inOrder ? IN_ORDER : 0);
    if (note.source != 0) {
      flags |= SOURCE | TARGET;
      out.putLong(note.source).putLong(note.target);
    }
    flags |= putUnless(note.time, note.stamp, STAMP, out);
    flags |= putUnless(bits(1), bits(note.weight), WEIGHT, out);
    flags |= putUnless(NO_TIME, note.until, UNTIL, out);
    flags |= putUnless(HistoryEntry.NO_WINDOW, note.window, WINDOW, out);
    HistoryEntry.Before before = note.before;
    if (before != null && before.state().isAbsent()) {
      flags |= WAS_ABSENT;
    } else if (before != null) {
      flags |= WAS_PRESENT;
      EdgeState state = before.state();
      out.putInt(state.intervals().size());
      state.intervals().forEach(span -> out.putLong(span.until()).putDouble(span.weight()));
      out.putInt(state.copies()).putDouble(state.weight()).putLong(state.time());
      out.putLong(before.source()).putLong(before.target());
    }
    out.putShort(start + FLAGS, (short) flags);
  }

  static HistoryEntry read(ByteBuffer notes, int at) {
    int flags = notes.getShort(at + FLAGS);
    HistoryEntry note =
        new HistoryEntry(
            new HistoryKey(notes.getLong(at), notes.getLong(at + Long.BYTES)),
            KINDS.get(flags & KIND),
            time(notes, at),
            notes.getLong(at + POSITION));
    note.inOrder = (flags & IN_ORDER) != 0;
    if (flags < SOURCE) {
      return note;
    }
    ByteBuffer in = notes.duplicate().order(notes.order()).position(at + FIXED);
    note.source = (flags & SOURCE) != 0 ? in.getLong() : 0;
    note.target = (flags & TARGET) != 0 ? in.getLong() : 0;
    note.stamp = (flags & STAMP) != 0 ? in.getLong() : note.time;
    note.weight = (flags & WEIGHT) != 0 ? in.getDouble() : 1;
    note.until = (flags & UNTIL) != 0 ? in.getLong() : NO_TIME;
    note.window = (flags & WINDOW) != 0 ? in.getLong() : HistoryEntry.NO_WINDOW;
    if ((flags & WAS_ABSENT) != 0) {
      note.before = new HistoryEntry.Before(EdgeState.ABSENT, 0, 0);
    } else if ((flags & WAS_PRESENT) != 0) {
      List<EdgeState.Interval> spans = new ArrayList<>();
      for (int left = in.getInt(); left > 0; left--) {
        spans.add(new EdgeState.Interval(in.getLong(), in.getDouble()));
      }
      EdgeState state = new EdgeState(in.getInt(), in.getDouble(), in.getLong(), spans);
      note.before = new HistoryEntry.Before(state, in.getLong(), in.getLong());
    }
    return note;
  }

  static int length(ByteBuffer notes, int at) {
    int flags = notes.getShort(at + FLAGS);
    int length = FIXED + Long.BYTES * Integer.bitCount(flags & WORDS);
    return (flags & WAS_PRESENT) == 0
        ? length
        : length + BEFORE_BYTES + SPAN_BYTES * notes.getInt(at + length);
  }

  static boolean hasKey(ByteBuffer notes, int at, long first, long second) {
    return notes.getLong(at) == first && notes.getLong(at + Long.BYTES) == second;
  }

  static long spread(ByteBuffer notes, int at) {
    return HistoryKey.spread(notes.getLong(at), notes.getLong(at + Long.BYTES));
  }

  static long time(ByteBuffer notes, int at) {
    return notes.getLong(at + TIME);
  }

  static long sequence(ByteBuffer notes, int at) {
    return sequenceOf(notes.getLong(at + POSITION));
  }

  /** Whether a later note of the same kind leaves nothing of this one's effect. */
  static boolean isReplaceable(ByteBuffer notes, int at) {
    int flags = notes.getShort(at + FLAGS);
    return (flags & (UNTIL | WINDOW)) == 0
        || (flags & KIND) == HistoryEntry.Kind.REMOVE_VERTEX.code;
  }

  /** Whether two replaceable notes are of one key, of one kind, and have the same ends. */
  static boolean areAlike(ByteBuffer notes, int one, int other) {
    int flags = notes.getShort(one + FLAGS);
    return hasKey(notes, other, notes.getLong(one), notes.getLong(one + Long.BYTES))
        && isReplaceable(notes, other)
        && ((flags ^ notes.getShort(other + FLAGS)) & (KIND | SOURCE | TARGET)) == 0
        && ((flags & SOURCE) == 0
            || hasKey(
                notes,
                other + FIXED,
                notes.getLong(one + FIXED),
                notes.getLong(one + FIXED + Long.BYTES)));
  }

  /** Whether one note comes after another in time order, whatever other notes there are. */
  static boolean surelyFollows(ByteBuffer notes, int one, int other, boolean anySequential) {
    int byTime = Long.compare(time(notes, one), time(notes, other));
    boolean cameSecond = sequence(notes, one) > sequence(notes, other);
    if (!anySequential) {
      return byTime > 0 || (byTime == 0 && cameSecond);
    }
    return byTime >= 0
        && cameSecond
        && streamOf(notes.getLong(one + POSITION)) == streamOf(notes.getLong(other + POSITION));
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
