package dev.linchpin.flink.internal.wire;

import static java.util.Objects.requireNonNull;

import dev.linchpin.core.Component;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.Outage;
import dev.linchpin.core.Separator;
import dev.linchpin.core.Summary;
import dev.linchpin.core.WeakSpot;
import dev.linchpin.core.internal.spi.registry.Registry;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.LinchpinEvent.Answer;
import dev.linchpin.flink.LinchpinEvent.Changed;
import dev.linchpin.flink.LinchpinEvent.Rejected;
import dev.linchpin.flink.LinchpinEvent.WindowClosed;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.QuestionKind;
import java.io.IOException;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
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

  // The stored tags. Those of formats 1 and 2 have a summary without its named counts.
  private static final int CHANGED = 0;
  private static final int OLD_WINDOW_CLOSED = 1;
  private static final int REJECTED = 2;
  private static final int ANSWER = 3;
  private static final int OLD_COUNTS = 4;
  private static final int WINDOW_CLOSED = 5;
  private static final int SUMMARY_ANSWER = 6;
  private static final int OLD_SUMMARY_COMPONENTS = 11;

  private static final RecordCodec SUMMARY = new RecordCodec(Summary.class);
  private static final RecordCodec CLOSED = new RecordCodec(WindowClosed.class);
  private static final RecordCodec REJECTION = new RecordCodec(Rejected.class);
  private static final RecordCodec COUNTS = new RecordCodec(OldCounts.class);
  private static final Codec TIME = Codec.of(Instant.class);
  private static final Map<EventType, RecordCodec> EVENTS = new EnumMap<>(EventType.class);
  private static final Map<QuestionKind, Codec> ANSWERS = new EnumMap<>(QuestionKind.class);

  static {
    for (EventType type : EventType.values()) {
      EVENTS.put(type, new RecordCodec(Registry.shapeOf(type).type()));
    }
    for (QuestionKind kind : QuestionKind.values()) {
      ANSWERS.put(kind, answerOf(kind));
    }
  }

  /** An event that only format 2 has. Programs pass it by, as they do any kind that they lack. */
  private record OldCounts(String graph, long window, List<Count> counts) implements LinchpinEvent {
    @SuppressWarnings("UnusedVariable") // Reflection reads them.
    record Count(String name, byte kind, long bits) {}
  }

  @Override
  public void serialize(LinchpinEvent event, DataOutputView out) throws IOException {
    if (event instanceof Changed changed) {
      EventType type = changed.event().type();
      out.writeByte(CHANGED);
      Fields.writeText(changed.graph(), out);
      out.writeLong(changed.window());
      requireNonNull(EVENTS.get(type)).write(Registry.shapeOf(type).cast(changed.event()), out);
    } else if (event instanceof WindowClosed) {
      out.writeByte(WINDOW_CLOSED);
      CLOSED.write(event, out);
    } else if (event instanceof Rejected) {
      out.writeByte(REJECTED);
      REJECTION.write(event, out);
    } else if (event instanceof Answer answer) {
      out.writeByte(answer.value() instanceof Summary ? SUMMARY_ANSWER : ANSWER);
      QuestionSerializer.INSTANCE.serialize(answer.question(), out);
      out.writeLong(answer.window());
      Fields.writeOptional(
          answer.value(), out, requireNonNull(ANSWERS.get(answer.question().kind())).writer());
      Fields.writeOptional(answer.error(), out, Fields::writeText);
    } else if (event instanceof OldCounts) {
      out.writeByte(OLD_COUNTS);
      COUNTS.write(event, out);
    } else {
      throw new IOException("not one of Linchpin's events: " + event.getClass().getName());
    }
  }

  @Override
  public LinchpinEvent deserialize(DataInputView in) throws IOException {
    int tag = in.readByte();
    return switch (tag) {
      case CHANGED -> new Changed(Fields.readText(in), in.readLong(), readEvent(in));
      case WINDOW_CLOSED -> (WindowClosed) CLOSED.read(in);
      case REJECTED -> (Rejected) REJECTION.read(in);
      case ANSWER, SUMMARY_ANSWER -> readAnswer(tag, in);
      case OLD_COUNTS -> (OldCounts) COUNTS.read(in);
      case OLD_WINDOW_CLOSED ->
          new WindowClosed(
              Fields.readText(in),
              in.readLong(),
              in.readLong(),
              (Instant) TIME.reader().from(in),
              (Instant) TIME.reader().from(in),
              (Summary) SUMMARY.read(in, OLD_SUMMARY_COMPONENTS));
      default -> throw new IOException("unknown event kind " + tag);
    };
  }

  private static GraphEvent readEvent(DataInputView in) throws IOException {
    EventType type = EventType.valueOf(Fields.readText(in));
    return (GraphEvent) requireNonNull(EVENTS.get(type)).readAfter(type, in);
  }

  private static Answer readAnswer(int tag, DataInputView in) throws IOException {
    Question question = QuestionSerializer.INSTANCE.deserialize(in);
    Fields.Read<Object> value =
        tag == ANSWER && question.kind() == QuestionKind.SUMMARY
            ? from -> SUMMARY.read(from, OLD_SUMMARY_COMPONENTS)
            : requireNonNull(ANSWERS.get(question.kind())).reader();
    return new Answer(
        question,
        in.readLong(),
        Fields.readOptional(in, value),
        Fields.readOptional(in, Fields::readText));
  }

  private static Codec answerOf(QuestionKind kind) {
    return switch (kind) {
      case CONNECTED, BICONNECTED, TWO_EDGE_CONNECTED, SAME_SCC, IS_BRIDGE, IS_CUT_VERTEX ->
          Codec.of(boolean.class);
      case COMPONENT -> Codec.of(Component.class);
      case SUMMARY -> Codec.of(Summary.class);
      case WEAK_SPOTS -> Codec.of(WeakSpot.class).list();
      case SEPARATORS -> Codec.of(Separator.class).list();
      case PATH -> Codec.of(String.class).list();
      case WHAT_IF_VERTEX, WHAT_IF_EDGE -> Codec.of(Outage.class);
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
