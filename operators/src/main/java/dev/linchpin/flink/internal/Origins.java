package dev.linchpin.flink.internal;

import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where each change of a chunk came from: a text that many share, such as a topic and partition,
 * and a number to follow it. Only a rejection needs that, so the receiver of a chunk leaves the
 * bytes unread until then.
 */
public final class Origins {
  /** The number of a location that is all text. */
  public static final long NO_NUMBER = -1;

  private final List<String> prefixes = new ArrayList<>(0);
  private final Object2IntOpenHashMap<String> indexes = new Object2IntOpenHashMap<>(0);
  private final IntArrayList prefixOfRow = new IntArrayList();
  private final LongArrayList numbers = new LongArrayList();
  private byte @Nullable [] unread;

  /** Of what {@link #toBytes} wrote. */
  public static Origins fromBytes(byte[] bytes) {
    Origins origins = new Origins();
    origins.unread = bytes;
    return origins;
  }

  /** Appends the origin of the next change. */
  public void add(String prefix, long number) {
    int index = indexes.getOrDefault(prefix, prefixes.size());
    if (index == prefixes.size()) {
      indexes.put(prefix, index);
      prefixes.add(prefix);
    }
    prefixOfRow.add(index);
    numbers.add(number);
  }

  /** The whole location, as a rejection gives it. */
  public String location(int row) {
    read();
    String prefix = prefixes.get(prefixOfRow.getInt(row));
    return numbers.getLong(row) == NO_NUMBER ? prefix : prefix + numbers.getLong(row);
  }

  /** The prefixes, and for each row its prefix and the step from that one's last number. */
  public byte[] toBytes() {
    if (unread != null) {
      return unread;
    }
    return BinaryWriter.toBytes(
        out -> {
          out.writeUnsigned(prefixes.size());
          prefixes.forEach(out::writeText);
          out.writeUnsigned(numbers.size());
          long[] last = new long[prefixes.size()];
          for (int row = 0; row < numbers.size(); row++) {
            int index = prefixOfRow.getInt(row);
            out.writeUnsigned(index);
            out.writeSigned(numbers.getLong(row) - last[index]);
            last[index] = numbers.getLong(row);
          }
        });
  }

  private void read() {
    if (unread == null) {
      return;
    }
    BinaryReader in = new BinaryReader(unread);
    unread = null;
    for (int left = in.readCount(); left > 0; left--) {
      prefixes.add(in.readText());
    }
    long[] last = new long[prefixes.size()];
    for (int left = in.readCount(); left > 0; left--) {
      int index = in.readBelow(last.length);
      last[index] += in.readSigned();
      prefixOfRow.add(index);
      numbers.add(last[index]);
    }
  }
}
