package dev.linchpin.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Puts the template, the scripts and the graphs' timelines into one file of bounded size. */
record Page(String title, List<GraphTimeline> timelines, Notes notes) {
  static final int NAME_LENGTH = 100;
  static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .visibility(PropertyAccessor.FIELD, Visibility.NON_PRIVATE)
          .build()
          .setDefaultPropertyInclusion(JsonInclude.Include.NON_NULL);

  private static final int MAX_DATA_CHARS = 8_500_000;
  private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";
  private static final List<String> SCRIPTS =
      List.of("model.js", "loss.js", "charts.js", "forest.js", "lists.js", "report.js");
  private static final Pattern SLOT = Pattern.compile("/\\*(style|data|script)\\*/");

  static String shorten(String text) {
    return text.length() <= NAME_LENGTH ? text : text.substring(0, NAME_LENGTH) + "\u2026";
  }

  String html() throws IOException {
    StringBuilder script = new StringBuilder("/* D3:\n" + resource(D3 + "LICENSE") + "*/\n");
    script.append(resource(D3 + "dist/d3.min.js")).append('\n');
    for (String name : SCRIPTS) {
      script.append(resource(name)).append('\n');
    }
    Map<String, String> slots =
        Map.of("style", resource("report.css"), "data", boundedData(), "script", script.toString());
    // One pass, so that nothing that is filled in is taken for a slot.
    return SLOT.matcher(resource("report.html"))
        .replaceAll(slot -> Matcher.quoteReplacement(slots.getOrDefault(slot.group(1), "")));
  }

  private String boundedData() throws IOException {
    String data = data();
    for (int round = 1; data.length() > MAX_DATA_CHARS; round++) {
      timelines.forEach(timeline -> timeline.index.shrink());
      if (round % 2 == 1) {
        timelines.forEach(GraphTimeline::thinFrames);
      }
      data = data();
    }
    return data;
  }

  private String data() throws IOException {
    ObjectNode json = JSON.createObjectNode().put("title", title).putPOJO("counts", Event.COUNTS);
    json.putPOJO("notes", notes)
        .putPOJO("graphs", timelines.stream().map(GraphTimeline::toJson).toList());
    // No name can end the script element that holds the data.
    return JSON.writeValueAsString(json).replace("<", "\\u003c");
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = Page.class.getResourceAsStream(name)) {
      return new String(Objects.requireNonNull(in, name).readAllBytes(), UTF_8);
    }
  }
}
