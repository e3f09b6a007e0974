package dev.linchpin.connectors.json;

import dev.linchpin.core.Summary;
import dev.linchpin.core.internal.spi.schema.FieldType;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.output.JsonBuffer;
import java.util.Map;

/** An answer as one line of JSON, the same from a running job and from {@code linchpin query}. */
public final class AnswerJson {
  private AnswerJson() {}

  /** The counts are the graph's, and stand for a summary, which has others or lacks some. */
  public static void write(
      LinchpinEvent.Answer answer, Map<String, Number> counts, JsonBuffer json) {
    Question question = answer.question();
    json.raw("{\"type\":\"answer\",\"graph\":").text(question.graph());
    json.raw(",\"window\":").raw(answer.window() < 0 ? "null" : Long.toString(answer.window()));
    if (!question.id().isEmpty()) {
      json.raw(",\"id\":").text(question.id());
    }
    json.raw(",\"question\":").text(question.kind().word());
    JsonFields fields = new JsonFields(json);
    if (!question.vertices().isEmpty()) {
      json.nextField("vertices");
      fields.list(question.vertices(), FieldType.TEXT);
    }
    String root = question.root();
    if (root != null) {
      json.nextField("root").text(root);
    }
    Object value = answer.value();
    int start = json.nextField(value == null ? "error" : "answer").size();
    if (value == null) {
      json.text(String.valueOf(answer.error()));
    } else if (value instanceof Summary) {
      fields.append(counts);
      json.encloseFrom(start);
    } else {
      question.kind().answerType().writer().to(fields, value);
    }
    json.raw("}\n");
  }
}
