package dev.linchpin.flink.internal.wire;

import dev.linchpin.core.Component;
import dev.linchpin.core.Separator;
import dev.linchpin.core.Summary;
import dev.linchpin.core.WeakSpot;
import dev.linchpin.flink.internal.QuestionKind;
import java.io.IOException;
import java.util.List;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** The value of an answer, whose type follows from the question. */
final class AnswerFields {
  private AnswerFields() {}

  static void write(QuestionKind kind, Object value, DataOutputView out) throws IOException {
    switch (kind) {
      case SUMMARY -> writeSummary((Summary) value, out);
      case COMPONENT -> {
        Component component = (Component) value;
        out.writeLong(component.id());
        out.writeInt(component.size());
        Fields.writeList(component.members(), out, Fields::writeText);
      }
      case SEPARATORS ->
          Fields.writeList(
              (List<?>) value, out, (each, to) -> writeSeparator((Separator) each, to));
      case WEAK_SPOTS ->
          Fields.writeList((List<?>) value, out, (each, to) -> writeWeakSpot((WeakSpot) each, to));
      default -> out.writeBoolean((Boolean) value);
    }
  }

  static Object read(QuestionKind kind, DataInputView in) throws IOException {
    return switch (kind) {
      case SUMMARY -> readSummary(in);
      case COMPONENT ->
          new Component(in.readLong(), in.readInt(), Fields.readList(in, Fields::readText));
      case SEPARATORS -> Fields.readList(in, AnswerFields::readSeparator);
      case WEAK_SPOTS -> Fields.readList(in, AnswerFields::readWeakSpot);
      default -> in.readBoolean();
    };
  }

  static void writeSummary(Summary summary, DataOutputView out) throws IOException {
    out.writeInt(summary.vertices());
    out.writeLong(summary.edges());
    out.writeInt(summary.components());
    out.writeInt(summary.largestComponent());
    out.writeInt(summary.blocks());
    out.writeInt(summary.bridges());
    out.writeInt(summary.cutVertices());
    out.writeInt(summary.sccs());
    out.writeInt(summary.largestScc());
    out.writeInt(summary.forestEdges());
    out.writeDouble(summary.forestWeight());
  }

  static Summary readSummary(DataInputView in) throws IOException {
    return new Summary(
        in.readInt(),
        in.readLong(),
        in.readInt(),
        in.readInt(),
        in.readInt(),
        in.readInt(),
        in.readInt(),
        in.readInt(),
        in.readInt(),
        in.readInt(),
        in.readDouble());
  }

  private static void writeSeparator(Separator separator, DataOutputView out) throws IOException {
    Fields.writeList(separator.vertices(), out, Fields::writeText);
  }

  private static Separator readSeparator(DataInputView in) throws IOException {
    return new Separator(Fields.readList(in, Fields::readText));
  }

  private static void writeWeakSpot(WeakSpot spot, DataOutputView out) throws IOException {
    writeSeparator(spot.separator(), out);
    out.writeInt(spot.cutOff());
    Fields.writeList(spot.sides(), out, (side, to) -> to.writeInt(side));
  }

  private static WeakSpot readWeakSpot(DataInputView in) throws IOException {
    return new WeakSpot(
        readSeparator(in), in.readInt(), Fields.readList(in, DataInputView::readInt));
  }
}
