package dev.linchpin.flink.internal.wire;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.FieldSerializer;
import dev.linchpin.flink.Question;

/**
 * Writes an {@code EdgeChange} or a {@code Question} within a user's type that Kryo serializes.
 * Released state has them without their edge id or root, and Kryo stores no field names. So that
 * field comes first, behind a null, which the first of the old fields never is.
 */
public final class AddedFieldKryoSerializer<T> extends FieldSerializer<T> {
  private final CachedField added;

  /** Kryo calls this. */
  public AddedFieldKryoSerializer(Kryo kryo, Class<T> type) {
    super(kryo, type);
    added = getField(type == Question.class ? "root" : "edgeId");
    removeField(added);
  }

  @Override
  public void write(Kryo kryo, Output out, T value) {
    if (isSet(added, value)) {
      kryo.writeObjectOrNull(out, null, String.class);
      added.write(out, value);
    }
    super.write(kryo, out, value);
  }

  @Override
  public T read(Kryo kryo, Input in, Class<? extends T> type) {
    T value = create(kryo, in, type);
    kryo.reference(value);
    for (CachedField field : getFields()) {
      field.read(in, value);
      if (!isSet(field, value)) {
        added.read(in, value);
        field.read(in, value);
      }
    }
    return value;
  }

  /** Both types are immutable. */
  @Override
  public T copy(Kryo kryo, T value) {
    return value;
  }

  private static boolean isSet(CachedField field, Object value) {
    try {
      return field.getField().get(value) != null;
    } catch (IllegalAccessException e) {
      throw new KryoException(e);
    }
  }
}
