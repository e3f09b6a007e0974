package dev.linchpin.report;

import com.fasterxml.jackson.core.JsonGenerator;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Writes one graph's story as the JSON that the page's script reads. */
final class TimelineWriter {
  static final int NAME_LENGTH = 100;

  private final GraphTimeline story;
  private final JsonGenerator json;

  /** The vertices that the page names. Those of the search index come first, by number. */
  private final IntArrayList named = new IntArrayList();

  private final Int2IntOpenHashMap places = new Int2IntOpenHashMap();

  TimelineWriter(GraphTimeline story, JsonGenerator json) {
    this.story = story;
    this.json = json;
    for (int vertex = 0; vertex < story.index.histories().size(); vertex++) {
      place(vertex);
    }
  }

  void write() throws IOException {
    json.writeStartObject();
    json.writeStringField("name", shorten(story.graph.name));
    json.writeNumberField("windows", story.windows);
    json.writeNumberField("changes", story.changes);
    json.writeNumberField("events", story.graph.events);
    json.writeStringField("noPicture", story.noPicture());
    json.writeBooleanField("hasHubs", story.hasHubs());
    writeSeries();
    json.writeArrayFieldStart("frames");
    for (Frame frame : story.frames) {
      writeFrame(frame);
    }
    json.writeEndArray();
    writeLineage();
    writeHistories();
    List<String> names = named.intStream().mapToObj(story.names()::get).toList();
    writeTexts("names", names);
    json.writeArrayFieldStart("notes");
    for (String note : story.notes()) {
      json.writeString(note);
    }
    if (names.stream().anyMatch(name -> name.length() > NAME_LENGTH)) {
      json.writeString("Names are cut after " + NAME_LENGTH + " characters.");
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private void writeSeries() throws IOException {
    json.writeArrayFieldStart("series");
    for (Series.Point point : story.series.points) {
      json.writeStartObject();
      json.writeNumberField("window", point.window);
      json.writeStringField("start", shorten(point.start));
      writeNumbers("high", point.high);
      if (!Arrays.equals(point.low, point.high)) {
        writeNumbers("low", point.low);
      }
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void writeFrame(Frame frame) throws IOException {
    json.writeStartObject();
    json.writeNumberField("window", frame.window());
    json.writeStringField("start", shorten(frame.start()));
    json.writeStringField("end", shorten(frame.end()));
    writeNumbers("counts", frame.counts().toLongArray());
    json.writeArrayFieldStart("nodes");
    for (Frame.Node node : frame.nodes()) {
      json.writeNumber(node.kind());
      json.writeNumber(node.kind() == Frame.BLOCK ? node.id() : place((int) node.id()));
      json.writeNumber(node.parent());
      json.writeNumber(node.size());
      json.writeNumber(node.folded());
      if (node.folded() > 0) {
        json.writeNumber(place(node.example()));
      }
    }
    json.writeEndArray();
    json.writeArrayFieldStart("spots");
    for (RankedSpot spot : frame.spots()) {
      json.writeStartArray();
      json.writeNumber(place(spot.vertex()));
      json.writeNumber(spot.other() < 0 ? -1 : place(spot.other()));
      json.writeNumber(spot.cutOff());
      json.writeNumber(spot.pieces());
      json.writeArray(spot.sides().toIntArray(), 0, spot.sides().size());
      json.writeEndArray();
    }
    json.writeEndArray();
    if (story.hasHubs()) {
      writeHubs(frame.hubs());
    }
    json.writeEndObject();
  }

  private void writeHubs(ReplayedHubs.Listing hubs) throws IOException {
    json.writeNumberField("hubCount", hubs.count());
    json.writeArrayFieldStart("hubs");
    for (ReplayedHubs.Hub hub : hubs.newest()) {
      json.writeArray(new long[] {place(hub.vertex()), hub.since()}, 0, 2);
    }
    json.writeEndArray();
  }

  private void writeLineage() throws IOException {
    json.writeObjectFieldStart("lineage");
    for (Map.Entry<String, TopK<BiggestChanges.Change>> type : story.lineage.biggest.entrySet()) {
      json.writeArrayFieldStart(type.getKey());
      for (BiggestChanges.Change change : type.getValue().items()) {
        json.writeStartObject();
        json.writeNumberField("window", change.window);
        json.writeStringField("start", shorten(change.start));
        json.writeNumberField("moved", change.moved);
        json.writeNumberField("parts", change.parts);
        writeNumbers("sizes", change.sizes.stream().mapToLong(Long::longValue).toArray());
        writeTexts("examples", change.examples);
        json.writeEndObject();
      }
      json.writeEndArray();
    }
    json.writeEndObject();
  }

  private void writeHistories() throws IOException {
    json.writeArrayFieldStart("histories");
    for (LongArrayList history : story.index.histories()) {
      long[] triples = history.toLongArray();
      for (int i = 2; i < triples.length; i += 3) {
        if (triples[i] % 2 == 0) {
          triples[i] = 2L * place((int) (triples[i] / 2));
        }
      }
      json.writeArray(triples, 0, triples.length);
    }
    json.writeEndArray();
  }

  private void writeNumbers(String field, long[] numbers) throws IOException {
    json.writeFieldName(field);
    json.writeArray(numbers, 0, numbers.length);
  }

  private void writeTexts(String field, List<String> texts) throws IOException {
    json.writeArrayFieldStart(field);
    for (String text : texts) {
      json.writeString(shorten(text));
    }
    json.writeEndArray();
  }

  private int place(int vertex) {
    if (!places.containsKey(vertex)) {
      places.put(vertex, named.size());
      named.add(vertex);
    }
    return places.get(vertex);
  }

  private static String shorten(String text) {
    return text.length() <= NAME_LENGTH ? text : text.substring(0, NAME_LENGTH) + "\u2026";
  }
}
