package dev.linchpin.connectors.json;

import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.output.JsonBuffer;

/** An answer as one line of JSON, the same from a running job and from {@code linchpin query}. */
public final class AnswerJson {
  private AnswerJson() {}

  /** Appends the line. */
  public static void write(LinchpinEvent.Answer answer, JsonBuffer json) {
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
      fields.write(question.vertices());
    }
    String root = question.root();
    if (root != null) {
      json.nextField("root").text(root);
    }
    Object value = answer.value();
    json.nextField(value == null ? "error" : "answer");
    fields.write(value == null ? String.valueOf(answer.error()) : value);
    json.raw("}\n");
  }
}
