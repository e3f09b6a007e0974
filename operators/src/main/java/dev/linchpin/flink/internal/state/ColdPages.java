package dev.linchpin.flink.internal.state;

import dev.linchpin.core.internal.cold.ColdStore.Space;
import dev.linchpin.core.internal.cold.ColdStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

import dev.linchpin.flink.internal.state.GraphPages.Series;

/**
 * A graph's cold components, among its pages. An entry of the index is not sealed: the seal would
 * be longer than the entry, and RocksDB has checksums of its own.
 */
record ColdPages(GraphPages pages) implements ColdStore {
  @Override
  public byte @Nullable [] get(Space space, long key) {
    try {
      byte[] stored = pages.get(seriesOf(space), key);
      if (stored == null || space == Space.INDEX) {
        return stored;
      }
      ByteInput contents = Sealed.open(stored);
      byte[] bytes = new byte[contents.available()];
      contents.readFully(bytes);
      return bytes;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void put(Space space, long key, byte[] bytes) {
    try {
      pages.put(
          seriesOf(space), key, space == Space.INDEX ? bytes : Sealed.seal(bytes, bytes.length));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void remove(Space space, long key) {
    try {
      pages.remove(seriesOf(space), key, key + 1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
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
