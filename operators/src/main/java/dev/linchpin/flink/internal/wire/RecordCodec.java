package dev.linchpin.flink.internal.wire;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.List;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * Stores a record as its components in their order, with no names. So a record that saved state may
 * hold cannot get another component without a new tag.
 */
public final class RecordCodec {
  private final Constructor<?> constructor;
  private final Method[] accessors;
  private final Codec[] codecs;

  /** Fails if a component has no stored form. */
  public RecordCodec(Class<?> type) {

    List<RecordComponent> components = List.of(type.getRecordComponents());
    try {
      constructor =
          type.getDeclaredConstructor(
              components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new));
    } catch (NoSuchMethodException e) {
      throw new IllegalArgumentException(type + " is no record", e);
    }
    accessors = components.stream().map(RecordComponent::getAccessor).toArray(Method[]::new);
    codecs = components.stream().map(each -> Codec.of(each.getGenericType())).toArray(Codec[]::new);
    // This spares each call its check of the caller.
    constructor.setAccessible(true);
    Method.setAccessible(accessors, true);
  }

  /** Writes a record of this type. */
  public void write(Object value, DataOutputView out) throws IOException {
    try {
      for (int i = 0; i < codecs.length; i++) {
        codecs[i].writer().to(accessors[i].invoke(value), out);
      }
    } catch (ReflectiveOperationException e) {
      throw new IOException("cannot write " + value, e);
    }
  }

  /** Reads what {@link #write} wrote. */
  public Object read(DataInputView in) throws IOException {
    return read(in, codecs.length);
  }

  /** Reads a record of which only so many components were stored. The others are null. */
  Object read(DataInputView in, int stored) throws IOException {
    return readRest(in, new Object[codecs.length], 0, stored);
  }

  /** Reads a record whose first component has been read already. */
  Object readAfter(Object first, DataInputView in) throws IOException {
    Object[] values = new Object[codecs.length];
    values[0] = first;
    return readRest(in, values, 1, values.length);
  }

  private Object readRest(DataInputView in, Object[] values, int from, int to) throws IOException {
    for (int i = from; i < to; i++) {
      values[i] = codecs[i].reader().from(in);
    }
    try {
      return constructor.newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw new IOException("cannot read a " + constructor.getName(), e);
    }
  }
}
