package dev.linchpin.flink.internal.wire;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.StringValue;
import org.jspecify.annotations.Nullable;

/** Texts, arrays, lists and optional values in Flink's data views. */
public final class Fields {
  private Fields() {}

  /** Writes one value. */
  @FunctionalInterface
  public interface Write<T> {
    /** Writes the value to the view. */
    void to(T value, DataOutputView out) throws IOException;
  }

  /** Reads one value. */
  @FunctionalInterface
  public interface Read<T> {
    /** Reads a value from the view. */
    T from(DataInputView in) throws IOException;
  }

  /** Writes any Java string, of any length. */
  public static void writeText(String text, DataOutputView out) throws IOException {
    StringValue.writeString(text, out);
  }

  /** Reads what {@link #writeText} wrote. */
  public static String readText(DataInputView in) throws IOException {
    return StringValue.readString(in);
  }

  /** Writes the length, and then the bytes. */
  public static void writeBytes(byte[] bytes, DataOutput out) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  /** Reads what {@link #writeBytes} wrote. */
  public static byte[] readBytes(DataInput in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return bytes;
  }

  /** Writes each number, and not their count. */
  public static void writeLongs(DataOutput out, long... numbers) throws IOException {
    for (long number : numbers) {
      out.writeLong(number);
    }
  }

  /** Writes the count, and then the items in their order. */
  public static <T> void writeList(Collection<T> items, DataOutputView out, Write<T> write)
      throws IOException {
    out.writeInt(items.size());
    for (T item : items) {
      write.to(item, out);
    }
  }

  /** Reads a list that cannot be changed. */
  public static <T> List<T> readList(DataInputView in, Read<T> read) throws IOException {
    List<T> items = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      items.add(read.from(in));
    }
    return List.copyOf(items);
  }

  /** Writes the entries in their order. */
  public static <V> void writeMap(Map<String, V> map, DataOutputView out, Write<V> write)
      throws IOException {
    out.writeInt(map.size());
    for (Map.Entry<String, V> entry : map.entrySet()) {
      writeText(entry.getKey(), out);
      write.to(entry.getValue(), out);
    }
  }

  /** Reads a map that keeps its order and cannot be changed. */
  public static <V> Map<String, V> readMap(DataInputView in, Read<V> read) throws IOException {
    Map<String, V> map = new LinkedHashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      map.put(readText(in), read.from(in));
    }
    return Collections.unmodifiableMap(map);
  }

  static <T> void writeOptional(@Nullable T value, DataOutputView out, Write<T> write)
      throws IOException {
    out.writeBoolean(value != null);
    if (value != null) {
      write.to(value, out);
    }
  }

  static <T> @Nullable T readOptional(DataInputView in, Read<T> read) throws IOException {
    return in.readBoolean() ? read.from(in) : null;
  }
}
