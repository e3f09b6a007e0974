package dev.linchpin.flink.internal.state;

import java.io.IOException;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.jspecify.annotations.Nullable;

/** The keyed state of the current graph. */
public final class GraphPages {
  /** Pages are cut at about this size, so that the cost of a put is spread over many changes. */
  static final int PAGE_BYTES = 64 * 1024;

  /** A series of pages, numbered from 0. */
  enum Series {
    SNAPSHOT(0),
    LOG(1),
    OPEN_WINDOWS(2);

    private final long firstKey;

    Series(long code) {
      firstKey = code << 56;
    }
  }

  private final ValueState<byte[]> header;
  private final MapState<Long, byte[]> pages;

  /** Over the states of {@link #headerDescriptor} and {@link #pagesDescriptor}. */
  public GraphPages(ValueState<byte[]> header, MapState<Long, byte[]> pages) {
    this.header = header;
    this.pages = pages;
  }

  /** Savepoints hold the state by this name. */
  public static ValueStateDescriptor<byte[]> headerDescriptor() {
    return new ValueStateDescriptor<>("header", Sealed.TYPE);
  }

  /** Savepoints hold the state by this name. */
  public static MapStateDescriptor<Long, byte[]> pagesDescriptor() {
    return new MapStateDescriptor<>("pages", Types.LONG, Sealed.TYPE);
  }

  @Nullable ByteInput readHeader() throws IOException {
    byte[] sealed = header.value();
    return sealed == null ? null : Sealed.open(sealed);
  }

  void writeHeader(ByteOutput contents) throws IOException {
    header.update(Sealed.seal(contents));
  }

  ByteInput read(Series series, long page) throws IOException {
    byte[] sealed;
    try {
      sealed = pages.get(series.firstKey + page);
    } catch (Exception e) {
      throw new IOException("cannot read a page of keyed state", e);
    }
    if (sealed == null) {
      throw Sealed.damaged("a page is missing");
    }
    return Sealed.open(sealed);
  }

  void write(Series series, long page, ByteOutput contents) throws IOException {
    try {
      pages.put(series.firstKey + page, Sealed.seal(contents));
    } catch (Exception e) {
      throw new IOException("cannot write a page of keyed state", e);
    }
  }

  /** Removes the pages from {@code from} up to, but not including, {@code to}. */
  void remove(Series series, long from, long to) throws IOException {
    try {
      for (long page = from; page < to; page++) {
        pages.remove(series.firstKey + page);
      }
    } catch (Exception e) {
      throw new IOException("cannot remove a page of keyed state", e);
    }
  }
}
