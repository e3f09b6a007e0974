package dev.linchpin.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Puts the template, the scripts and the stories into one file of bounded size. */
final class Page {
  private static final int MAX_DATA_CHARS = 8_500_000;
  private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";
  private static final List<String> SCRIPTS =
      List.of(
          D3 + "dist/d3.min.js",
          "model.js",
          "loss.js",
          "charts.js",
          "forest.js",
          "lists.js",
          "report.js");
  private static final Pattern SLOT = Pattern.compile("/\\*(style|data|script)\\*/");
  private static final JsonFactory JSON =
      new JsonFactoryBuilder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  private final String title;
  private final List<GraphTimeline> stories;
  private final List<String> notes;

  Page(String title, List<GraphTimeline> stories, List<String> notes) {
    this.title = title;
    this.stories = stories;
    this.notes = notes;
  }

  String html() throws IOException {
    StringBuilder script = new StringBuilder("/* D3:\n" + resource(D3 + "LICENSE") + "*/\n");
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
      for (GraphTimeline story : stories) {
        story.index.shrink();
        if (round % 2 == 1) {
          story.thinFrames();
        }
      }
      data = data();
    }
    return data;
  }

  private String data() throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(text)) {
      json.writeStartObject();
      json.writeStringField("title", title);
      json.writeFieldName("counts");
      json.writeArray(Event.COUNTS.toArray(String[]::new), 0, Event.COUNTS.size());
      json.writeFieldName("notes");
      json.writeArray(notes.toArray(String[]::new), 0, notes.size());
      json.writeArrayFieldStart("graphs");
      for (GraphTimeline story : stories) {
        new TimelineWriter(story, json).write();
      }
      json.writeEndArray();
      json.writeEndObject();
    }
    // No name can end the script element that holds the data.
    return text.toString().replace("<", "\\u003c");
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = Page.class.getResourceAsStream(name)) {
      return new String(Objects.requireNonNull(in, name).readAllBytes(), UTF_8);
    }
  }
}
