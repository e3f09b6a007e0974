package dev.linchpin.connectors.json;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.Component;
import dev.linchpin.core.Separator;
import dev.linchpin.core.Summary;
import dev.linchpin.core.WeakSpot;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.json.JsonBuffer;
import java.util.List;
import java.util.Set;

/** An answer as one line of JSON, the same from a running job and from {@code linchpin query}. */
public final class AnswerJson {
  private AnswerJson() {}

  public static void write(LinchpinEvent.Answer answer, Set<Analysis> analyses, JsonBuffer json) {
    Question question = answer.question();
    json.raw("{\"type\":\"answer\",\"graph\":").text(question.graph());
    json.raw(",\"window\":").raw(answer.window() < 0 ? "null" : Long.toString(answer.window()));
    if (!question.id().isEmpty()) {
      json.raw(",\"id\":").text(question.id());
    }
    json.raw(",\"question\":").text(question.kind().word());
    if (!question.vertices().isEmpty()) {
      value(question.vertices(), analyses, json.raw(",\"vertices\":"));
    }
    Object value = answer.value();
    if (value == null) {
      json.raw(",\"error\":").text(String.valueOf(answer.error()));
    } else {
      value(value, analyses, json.raw(",\"answer\":"));
    }
    json.raw("}\n");
  }

  private static void value(Object value, Set<Analysis> analyses, JsonBuffer json) {
    if (value instanceof String text) {
      json.text(text);
    } else if (value instanceof List<?> list) {
      json.raw("[");
      for (int i = 0; i < list.size(); i++) {
        value(list.get(i), analyses, json.raw(i == 0 ? "" : ","));
      }
      json.raw("]");
    } else if (value instanceof Summary summary) {
      EventJson.counts(summary, analyses, json.raw("{"));
      json.raw("}");
    } else if (value instanceof Component component) {
      json.raw("{\"id\":").number(component.id()).raw(",\"size\":").number(component.size());
      value(component.members(), analyses, json.raw(",\"members\":"));
      json.raw("}");
    } else if (value instanceof Separator separator) {
      open(separator, json).raw("}");
    } else if (value instanceof WeakSpot spot) {
      open(spot.separator(), json).raw(",\"cut_off\":").number(spot.cutOff());
      value(spot.sides(), analyses, json.raw(",\"sides\":"));
      json.raw("}");
    } else {
      json.raw(value.toString());
    }
  }

  private static JsonBuffer open(Separator separator, JsonBuffer json) {
    List<String> ends = separator.vertices();
    return separator.isBridge()
        ? json.raw("{\"kind\":\"bridge\",\"source\":")
            .text(ends.get(0))
            .raw(",\"target\":")
            .text(ends.get(1))
        : json.raw("{\"kind\":\"cut_vertex\",\"vertex\":").text(ends.get(0));
  }
}
