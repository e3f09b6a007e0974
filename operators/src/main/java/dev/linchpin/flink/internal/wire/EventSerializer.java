package dev.linchpin.flink.internal.wire;

import dev.linchpin.core.EventType;
import dev.linchpin.core.internal.runtime.Registry;
import dev.linchpin.core.internal.spi.schema.Summaries;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.Question;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInfoFactory;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Serializes a {@link LinchpinEvent}. */
public final class EventSerializer extends ValueSerializer<LinchpinEvent> {
  public static final TypeInformation<LinchpinEvent> TYPE =
      new ValueType<>(LinchpinEvent.class, new EventSerializer());

  private static final long serialVersionUID = 1;
  private static final int CHANGED = 0;
  private static final int WINDOW_CLOSED = 1;
  private static final int REJECTED = 2;
  private static final int ANSWER = 3;
  private static final int COUNTED = 4;

  // The kinds of number that a count may be.
  private static final int INT = 0;
  private static final int LONG = 1;
  private static final int DOUBLE = 2;

  @Override
  public void serialize(LinchpinEvent event, DataOutputView out) throws IOException {
    try {
      write(event, out);
    } catch (UncheckedIOException e) {
      // Flink tells a full buffer by the type of the exception.
      throw e.getCause();
    }
  }

  private static void write(LinchpinEvent event, DataOutputView out) throws IOException {
    if (event instanceof LinchpinEvent.Changed changed) {
      out.writeByte(CHANGED);
      Fields.writeText(changed.graph(), out);
      out.writeLong(changed.window());
      // By name, so that types can be added.
      Fields.writeText(changed.event().type().name(), out);
      Registry.shapeOf(changed.event().type()).write(changed.event(), new StoredFieldWriter(out));
    } else if (event instanceof LinchpinEvent.WindowClosed closed) {
      out.writeByte(WINDOW_CLOSED);
      Fields.writeText(closed.graph(), out);
      out.writeLong(closed.window());
      out.writeLong(closed.changes());
      Fields.writeOptional(closed.start(), out, (time, to) -> to.writeLong(time.toEpochMilli()));
      Fields.writeOptional(closed.end(), out, (time, to) -> to.writeLong(time.toEpochMilli()));
      Summaries.SHAPE.write(closed.summary(), new StoredFieldWriter(out));
    } else if (event instanceof LinchpinEvent.Rejected rejected) {
      out.writeByte(REJECTED);
      Fields.writeText(rejected.graph(), out);
      Fields.writeText(rejected.reason(), out);
      Fields.writeText(rejected.location(), out);
      Fields.writeText(rejected.record(), out);
    } else if (event instanceof LinchpinEvent.Answer answer) {
      out.writeByte(ANSWER);
      QuestionSerializer.INSTANCE.serialize(answer.question(), out);
      out.writeLong(answer.window());
      Fields.writeOptional(
          answer.value(),
          out,
          (value, to) ->
              answer.question().kind().answerType().writer().to(new StoredFieldWriter(to), value));
      Fields.writeOptional(answer.error(), out, Fields::writeText);
    } else if (event instanceof LinchpinEvent.Counted counted) {
      out.writeByte(COUNTED);
      Fields.writeText(counted.graph(), out);
      out.writeLong(counted.window());
      Fields.writeMap(counted.counts(), out, EventSerializer::writeCount);
    } else {
      throw new IOException("not one of Linchpin's events: " + event.getClass().getName());
    }
  }

  @Override
  public LinchpinEvent deserialize(DataInputView in) throws IOException {
    int kind = in.readByte();
    return switch (kind) {
      case CHANGED ->
          new LinchpinEvent.Changed(
              Fields.readText(in),
              in.readLong(),
              Registry.shapeOf(EventType.valueOf(Fields.readText(in)))
                  .reader()
                  .from(new StoredFieldReader(in)));
      case WINDOW_CLOSED ->
          new LinchpinEvent.WindowClosed(
              Fields.readText(in),
              in.readLong(),
              in.readLong(),
              Fields.readOptional(in, from -> Instant.ofEpochMilli(from.readLong())),
              Fields.readOptional(in, from -> Instant.ofEpochMilli(from.readLong())),
              Summaries.SHAPE.reader().from(new StoredFieldReader(in)));
      case REJECTED ->
          new LinchpinEvent.Rejected(
              Fields.readText(in), Fields.readText(in), Fields.readText(in), Fields.readText(in));
      case ANSWER -> {
        Question question = QuestionSerializer.INSTANCE.deserialize(in);
        yield new LinchpinEvent.Answer(
            question,
            in.readLong(),
            Fields.readOptional(
                in,
                from -> question.kind().answerType().reader().from(new StoredFieldReader(from))),
            Fields.readOptional(in, Fields::readText));
      }
      case COUNTED ->
          new LinchpinEvent.Counted(
              Fields.readText(in), in.readLong(), Fields.readMap(in, EventSerializer::readCount));
      default -> throw new IOException("unknown event kind " + kind);
    };
  }

  private static void writeCount(Number count, DataOutputView out) throws IOException {
    int kind = count instanceof Integer ? INT : count instanceof Long ? LONG : DOUBLE;
    out.writeByte(kind);
    out.writeLong(
        kind == DOUBLE ? Double.doubleToLongBits(count.doubleValue()) : count.longValue());
  }

  private static Number readCount(DataInputView in) throws IOException {
    int kind = in.readByte();
    long bits = in.readLong();
    return switch (kind) {
      case INT -> (int) bits;
      case LONG -> bits;
      default -> Double.longBitsToDouble(bits);
    };
  }

  @Override
  public TypeSerializerSnapshot<LinchpinEvent> snapshotConfiguration() {
    return new Snapshot();
  }

  /** Names this format in saved state. */
  public static final class Snapshot extends SimpleTypeSerializerSnapshot<LinchpinEvent> {
    /** Flink calls this when it restores. */
    public Snapshot() {
      super(EventSerializer::new);
    }
  }

  /** Lets Flink find the serializer from the class. */
  public static final class Factory extends TypeInfoFactory<LinchpinEvent> {
    @Override
    public TypeInformation<LinchpinEvent> createTypeInfo(
        Type type, Map<String, TypeInformation<?>> generics) {
      return TYPE;
    }
  }
}
