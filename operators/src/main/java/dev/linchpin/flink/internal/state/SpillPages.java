package dev.linchpin.flink.internal.state;

import dev.linchpin.core.internal.spi.util.SpillStorage;
import dev.linchpin.core.internal.spi.util.SpillStorage.Space;
import dev.linchpin.flink.internal.state.GraphPages.Series;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * A graph's cold components and notes, among its pages. An entry of the index is not sealed: the
 * seal would be longer than the entry, and RocksDB has checksums of its own.
 */
final class SpillPages implements SpillStorage {
  private static final int BATCH_BYTES = 256 * 1024;
  private static final int ENTRY_BYTES = 64;

  private final GraphPages pages;
  private Long2ObjectMap<byte[]> held = new Long2ObjectLinkedOpenHashMap<>(0);
  private long heldBytes;

  SpillPages(GraphPages pages) {
    this.pages = pages;
  }

  @Override
  public byte @Nullable [] get(Space space, long key) {
    return get(seriesOf(space), key);
  }

  @Override
  public void put(Space space, long key, byte[] bytes) {
    put(seriesOf(space), key, bytes);
  }

  @Override
  public void remove(Space space, long key) {
    remove(seriesOf(space), key, key + 1);
  }

  byte @Nullable [] get(Series series, long key) {
    flush();
    try {
      byte[] stored = pages.get(series, key);
      if (stored == null || series == Series.COLD_INDEX) {
        return stored;
      }
      ByteInput contents = ChecksummedValue.open(stored);
      byte[] bytes = new byte[contents.available()];
      contents.readFully(bytes);
      return bytes;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void put(Series series, long key, byte[] bytes) {
    held.put(
        series.keyOf(key),
        series == Series.COLD_INDEX ? bytes : ChecksummedValue.seal(bytes, bytes.length));
    heldBytes += bytes.length + ENTRY_BYTES;
    if (heldBytes >= BATCH_BYTES) {
      flush();
    }
  }

  void remove(Series series, long from, long to) {
    flush();
    try {
      pages.remove(series, from, to);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  long heldBytes() {
    return heldBytes;
  }

  /** Writes what was put, which is held back to be written in batches. */
  void flush() {
    if (!held.isEmpty()) {
      try {
        pages.putAll(held);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      held = new Long2ObjectLinkedOpenHashMap<>(0);
      heldBytes = 0;
    }
  }

  private static Series seriesOf(Space space) {
    return switch (space) {
      case INDEX -> Series.COLD_INDEX;
      case RECORDS -> Series.COLD_RECORDS;
      case QUEUES -> Series.COLD_QUEUES;
    };
  }
}
