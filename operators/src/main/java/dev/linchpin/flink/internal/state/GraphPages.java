package dev.linchpin.flink.internal.state;

import dev.linchpin.core.internal.spi.util.SpillStorage;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.State;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.jspecify.annotations.Nullable;

/** The keyed state of the current graph. */
public final class GraphPages {
  /** Pages are cut at about this size, so that the cost of a put is spread over many changes. */
  static final int PAGE_BYTES = 64 * 1024;

  /** A series of pages, by number. */
  enum Series {
    SNAPSHOT(0),
    LOG(1),
    OPEN_WINDOWS(2),
    COLD_INDEX(3),
    COLD_RECORDS(4),
    COLD_QUEUES(5),
    NOTES(6);

    private final long firstKey;

    Series(long code) {
      firstKey = code << SpillStorage.KEY_BITS;
    }

    long keyOf(long page) {
      return firstKey + page;
    }
  }

  /** The operator's states. The cold one spares RocksDB compacting it with every snapshot. */
  private record OperatorBytes(
      ValueState<byte[]> header, MapState<Long, byte[]> pages, MapState<Long, byte[]> cold)
      implements KeyedBytes {
    @Override
    public byte @Nullable [] get(long key) throws Exception {
      return key == HEADER ? header.value() : stateOf(key).get(key);
    }

    @Override
    public void put(long key, byte[] bytes) throws Exception {
      if (key == HEADER) {
        header.update(bytes);
      } else {
        stateOf(key).put(key, bytes);
      }
    }

    @Override
    public void putAll(Map<Long, byte[]> many) throws Exception {
      cold.putAll(many);
    }

    @Override
    public void remove(long key) throws Exception {
      stateOf(key).remove(key);
    }

    private MapState<Long, byte[]> stateOf(long key) {
      return key < Series.COLD_INDEX.keyOf(0) ? pages : cold;
    }
  }

  private final KeyedBytes store;

  /** Over the states of the three descriptors. */
  public GraphPages(
      ValueState<byte[]> header, MapState<Long, byte[]> pages, MapState<Long, byte[]> cold) {
    this(new OperatorBytes(header, pages, cold));
  }

  /** Over any keyed state. */
  public GraphPages(KeyedBytes store) {
    this.store = store;
  }

  /** Over an operator's own states. */
  public static GraphPages of(RuntimeContext runtime) {
    return new GraphPages(
        runtime.getState(headerDescriptor()),
        runtime.getMapState(pagesDescriptor()),
        runtime.getMapState(coldDescriptor()));
  }

  /** Deletes all of the current graph from an operator's states. */
  public void clear() {
    OperatorBytes states = (OperatorBytes) store;
    List.of(states.header(), states.pages(), states.cold()).forEach(State::clear);
  }

  /** Savepoints hold the state by this name. */
  public static ValueStateDescriptor<byte[]> headerDescriptor() {
    return ChecksummedValue.value("header");
  }

  /** Savepoints hold the state by this name. */
  public static MapStateDescriptor<Long, byte[]> pagesDescriptor() {
    return ChecksummedValue.map("pages", Types.LONG);
  }

  /** Savepoints hold the state by this name. */
  public static MapStateDescriptor<Long, byte[]> coldDescriptor() {
    return ChecksummedValue.map("cold", Types.LONG);
  }

  @Nullable ByteInput readHeader() throws IOException {
    return read(KeyedBytes.HEADER);
  }

  void writeHeader(ByteOutput contents) throws IOException {
    put(KeyedBytes.HEADER, ChecksummedValue.seal(contents));
  }

  ByteInput read(Series series, long page) throws IOException {
    ByteInput contents = read(series.keyOf(page));
    if (contents == null) {
      throw ChecksummedValue.damaged("a page is missing");
    }
    return contents;
  }

  void write(Series series, long page, ByteOutput contents) throws IOException {
    put(series.keyOf(page), ChecksummedValue.seal(contents));
  }

  /** Removes the pages from {@code from} up to, but not including, {@code to}. */
  void remove(Series series, long from, long to) throws IOException {
    try {
      for (long page = from; page < to; page++) {
        store.remove(series.keyOf(page));
      }
    } catch (Exception e) {
      throw new IOException("cannot remove a page of keyed state", e);
    }
  }

  /** A value as it is stored, seal and all; null if there is none. */
  byte @Nullable [] get(Series series, long page) throws IOException {
    return get(series.keyOf(page));
  }

  /** Stores values of the cold series as they are, each under its {@link Series#keyOf}. */
  void putAll(Map<Long, byte[]> values) throws IOException {
    try {
      store.putAll(values);
    } catch (Exception e) {
      throw new IOException("cannot write pages of keyed state", e);
    }
  }

  private @Nullable ByteInput read(long key) throws IOException {
    byte[] sealed = get(key);
    return sealed == null ? null : ChecksummedValue.open(sealed);
  }

  private byte @Nullable [] get(long key) throws IOException {
    try {
      return store.get(key);
    } catch (Exception e) {
      throw new IOException("cannot read a page of keyed state", e);
    }
  }

  private void put(long key, byte[] bytes) throws IOException {
    try {
      store.put(key, bytes);
    } catch (Exception e) {
      throw new IOException("cannot write a page of keyed state", e);
    }
  }
}
