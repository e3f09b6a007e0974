package dev.linchpin.flink.internal.wire;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.Origins;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.flink.core.memory.DataInputView;

/** The stored form of the values of one Java type. */
record Codec(Fields.Write<Object> writer, Fields.Read<Object> reader) {
  /**
   * Fails for a type that has no stored form. A time may be null, and so may a boxed long outside a
   * list or a map.
   */
  static Codec of(Type generic) {
    if (generic instanceof ParameterizedType container) {
      Type[] arguments = container.getActualTypeArguments();
      Type last = arguments[arguments.length - 1];
      Codec item = of(last == Long.class ? long.class : last);
      return container.getRawType() == Map.class ? item.byName() : item.list();
    }
    Class<?> type = (Class<?>) generic;
    if (type.isRecord()) {
      RecordCodec fields = new RecordCodec(type);
      return new Codec(fields::write, fields::read);
    }
    if (type.isEnum()) {
      // By name, so that constants can be added.
      Map<String, Object> byName =
          Arrays.stream(type.getEnumConstants())
              .collect(Collectors.toMap(Object::toString, each -> each));
      return new Codec(
          (value, out) -> Fields.writeText(value.toString(), out),
          in -> Objects.requireNonNull(byName.get(Fields.readText(in))));
    }
    return switch (type.getSimpleName()) {
      case "String" -> Codec.<String>of(Fields::writeText, Fields::readText);
      case "boolean" -> of((value, out) -> out.writeBoolean(value), DataInputView::readBoolean);
      case "byte" -> of((value, out) -> out.writeByte(value), DataInputView::readByte);
      case "int", "Integer" -> of((value, out) -> out.writeInt(value), DataInputView::readInt);
      case "long" -> of((value, out) -> out.writeLong(value), DataInputView::readLong);
      case "double" -> of((value, out) -> out.writeDouble(value), DataInputView::readDouble);
      case "Long" -> of(long.class).optional();
      case "Instant" -> of(long.class).as(Instant::toEpochMilli, Instant::ofEpochMilli).optional();
      case "byte[]" -> Codec.<byte[]>of(Fields::writeBytes, Fields::readBytes);
      case "short[]" -> of(byte[].class).as(Codec::bytesOf, Codec::shortsOf);
      case "ChangeColumns" -> of(byte[].class).as(ChangeColumns::toBytes, ChangeColumns::fromBytes);
      case "Origins" -> of(byte[].class).as(Origins::toBytes, Origins::fromBytes).optional();
      case "Question" ->
          Codec.<Question>of(
              QuestionSerializer.INSTANCE::serialize, QuestionSerializer.INSTANCE::deserialize);
      case "Inbound" ->
          Codec.<Inbound>of(
              new InboundSerializer()::serialize, new InboundSerializer()::deserialize);
      default -> throw new IllegalArgumentException(type + " has no stored form");
    };
  }

  @SuppressWarnings("unchecked") // A codec is only given values of the type that it was made for.
  private static <T> Codec of(Fields.Write<T> writer, Fields.Read<T> reader) {
    return new Codec((Fields.Write<Object>) writer, (Fields.Read<Object>) reader);
  }

  Codec list() {
    return Codec.<List<Object>>of(
        (items, out) -> Fields.writeList(items, out, writer), in -> Fields.readList(in, reader));
  }

  private Codec byName() {
    return Codec.<Map<String, Object>>of(
        (map, out) -> Fields.writeMap(map, out, writer), in -> Fields.readMap(in, reader));
  }

  @SuppressWarnings("NullAway") // The record that has the value says that it may be null.
  private Codec optional() {
    return new Codec(
        (value, out) -> Fields.writeOptional(value, out, writer),
        in -> Fields.readOptional(in, reader));
  }

  /** For another type, whose values are stored as those of this one. */
  @SuppressWarnings("unchecked") // As above.
  private <T, S> Codec as(Function<T, S> store, Function<S, T> restore) {
    return Codec.<T>of(
        (value, out) -> writer.to(store.apply(value), out),
        in -> restore.apply((S) reader.from(in)));
  }

  private static byte[] bytesOf(short[] numbers) {
    ByteBuffer bytes = ByteBuffer.allocate(Short.BYTES * numbers.length);
    bytes.asShortBuffer().put(numbers);
    return bytes.array();
  }

  private static short[] shortsOf(byte[] bytes) {
    short[] numbers = new short[bytes.length / Short.BYTES];
    ByteBuffer.wrap(bytes).asShortBuffer().get(numbers);
    return numbers;
  }
}
