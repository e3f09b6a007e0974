package dev.linchpin.flink.internal.wire;

import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.QuestionKind;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInfoFactory;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Serializes a {@link Question}. */
public final class QuestionSerializer extends ValueSerializer<Question> {
  public static final QuestionSerializer INSTANCE = new QuestionSerializer();
  public static final TypeInformation<Question> TYPE = new ValueType<>(Question.class, INSTANCE);

  private static final long serialVersionUID = 1;

  @Override
  public void serialize(Question question, DataOutputView out) throws IOException {
    Fields.writeText(question.kind().word(), out);
    Fields.writeList(question.vertices(), out, Fields::writeText);
    out.writeInt(question.limit());
    Fields.writeText(question.id(), out);
    Fields.writeText(question.graph(), out);
    out.writeLong(question.window());
    if (question.kind().takesRoot()) {
      Fields.writeOptional(question.root(), out, Fields::writeText);
    }
  }

  @Override
  public Question deserialize(DataInputView in) throws IOException {
    QuestionKind kind = QuestionKind.of(Fields.readText(in));
    return new Question(
        kind,
        Fields.readList(in, Fields::readText),
        in.readInt(),
        Fields.readText(in),
        Fields.readText(in),
        in.readLong(),
        kind.takesRoot() ? Fields.readOptional(in, Fields::readText) : null);
  }

  @Override
  public TypeSerializerSnapshot<Question> snapshotConfiguration() {
    return new Snapshot();
  }

  /** Names this format in saved state. */
  public static final class Snapshot extends SimpleTypeSerializerSnapshot<Question> {
    /** Flink calls this when it restores. */
    public Snapshot() {
      super(QuestionSerializer::new);
    }
  }

  /** Lets Flink find the serializer from the class. */
  public static final class Factory extends TypeInfoFactory<Question> {
    @Override
    public TypeInformation<Question> createTypeInfo(
        Type type, Map<String, TypeInformation<?>> generics) {
      return TYPE;
    }
  }
}
