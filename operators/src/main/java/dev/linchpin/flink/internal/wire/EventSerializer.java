package dev.linchpin.flink.internal.wire;

import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.Question;
import java.io.IOException;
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

  @Override
  public void serialize(LinchpinEvent event, DataOutputView out) throws IOException {
    if (event instanceof LinchpinEvent.Changed changed) {
      out.writeByte(CHANGED);
      Fields.writeText(changed.graph(), out);
      out.writeLong(changed.window());
      GraphEventFields.write(changed.event(), out);
    } else if (event instanceof LinchpinEvent.WindowClosed closed) {
      out.writeByte(WINDOW_CLOSED);
      Fields.writeText(closed.graph(), out);
      out.writeLong(closed.window());
      out.writeLong(closed.changes());
      Fields.writeOptional(closed.start(), out, (time, to) -> to.writeLong(time.toEpochMilli()));
      Fields.writeOptional(closed.end(), out, (time, to) -> to.writeLong(time.toEpochMilli()));
      AnswerFields.writeSummary(closed.summary(), out);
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
          (value, to) -> AnswerFields.write(answer.question().kind(), value, to));
      Fields.writeOptional(answer.error(), out, Fields::writeText);
    } else {
      throw new IOException("not one of Linchpin's events: " + event.getClass().getName());
    }
  }

  @Override
  public LinchpinEvent deserialize(DataInputView in) throws IOException {
    int kind = in.readByte();
    return switch (kind) {
      case CHANGED ->
          new LinchpinEvent.Changed(Fields.readText(in), in.readLong(), GraphEventFields.read(in));
      case WINDOW_CLOSED ->
          new LinchpinEvent.WindowClosed(
              Fields.readText(in),
              in.readLong(),
              in.readLong(),
              Fields.readOptional(in, from -> Instant.ofEpochMilli(from.readLong())),
              Fields.readOptional(in, from -> Instant.ofEpochMilli(from.readLong())),
              AnswerFields.readSummary(in));
      case REJECTED ->
          new LinchpinEvent.Rejected(
              Fields.readText(in), Fields.readText(in), Fields.readText(in), Fields.readText(in));
      case ANSWER -> {
        Question question = QuestionSerializer.INSTANCE.deserialize(in);
        yield new LinchpinEvent.Answer(
            question,
            in.readLong(),
            Fields.readOptional(in, from -> AnswerFields.read(question.kind(), from)),
            Fields.readOptional(in, Fields::readText));
      }
      default -> throw new IOException("unknown event kind " + kind);
    };
  }

  @Override
  public TypeSerializerSnapshot<LinchpinEvent> snapshotConfiguration() {
    return new Snapshot();
  }

  /** Names this format in saved state. */
  public static final class Snapshot extends SimpleTypeSerializerSnapshot<LinchpinEvent> {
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
