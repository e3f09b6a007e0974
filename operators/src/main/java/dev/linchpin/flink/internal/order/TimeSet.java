package dev.linchpin.flink.internal.order;

import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/**
 * Some times, roughly and in little room: the first and the last of each occupied bucket. Buckets
 * are the narrowest of which no more than 64 are occupied, so the order of the times does not
 * matter.
 */
final class TimeSet {
  private static final int MOST_BUCKETS = 64;

  private final LongArrayList firsts = new LongArrayList(0);
  private final LongArrayList lasts = new LongArrayList(0);
  private int bucketBits;

  void add(long time) {
    int at = firsts.size() - 1;
    if (at < 0 || !sameBucket(firsts.getLong(at), time)) {
      at =
          Arrays.binarySearch(
              firsts.elements(), 0, firsts.size(), time >> bucketBits << bucketBits);
      at = at < 0 ? ~at : at;
    }
    if (at < firsts.size() && sameBucket(firsts.getLong(at), time)) {
      firsts.set(at, Math.min(firsts.getLong(at), time));
      lasts.set(at, Math.max(lasts.getLong(at), time));
      return;
    }
    firsts.add(at, time);
    lasts.add(at, time);
    while (firsts.size() > MOST_BUCKETS) {
      widen();
    }
  }

  /** False if no time lies between these two. */
  boolean mayHaveBetween(long after, long before) {
    for (int at = 0; at < firsts.size() && firsts.getLong(at) < before; at++) {
      if (lasts.getLong(at) > after) {
        return true;
      }
    }
    return false;
  }

  void write(BinaryWriter out) {
    out.writeByte(bucketBits);
    out.writeUnsigned(firsts.size());
    for (int at = 0; at < firsts.size(); at++) {
      out.writeSigned(firsts.getLong(at) - (at == 0 ? 0 : lasts.getLong(at - 1)));
      out.writeUnsigned(lasts.getLong(at) - firsts.getLong(at));
    }
  }

  void read(BinaryReader in) {
    bucketBits = in.readByte();
    long time = 0;
    for (int left = in.readCount(); left > 0; left--) {
      time += in.readSigned();
      firsts.add(time);
      time += in.readUnsigned();
      lasts.add(time);
    }
  }

  long heapBytes() {
    return 2L * Long.BYTES * firsts.elements().length;
  }

  private void widen() {
    bucketBits++;
    for (int at = firsts.size() - 1; at > 0; at--) {
      if (sameBucket(firsts.getLong(at), firsts.getLong(at - 1))) {
        firsts.removeLong(at);
        lasts.removeLong(at - 1);
      }
    }
  }

  private boolean sameBucket(long one, long other) {
    return one >> bucketBits == other >> bucketBits;
  }
}
