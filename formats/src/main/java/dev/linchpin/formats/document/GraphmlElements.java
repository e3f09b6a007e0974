package dev.linchpin.formats.document;

import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.JsonFlattener;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.text.TextInput;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import javax.xml.stream.XMLStreamConstants;
import org.jspecify.annotations.Nullable;

/** GraphML. An edge's fields are its ends, its id, and its data by the names of their keys. */
final class GraphmlElements extends GraphElements {
  private static final Set<String> OWN_FIELDS = Set.of("source", "target", "id");

  private record DataKey(String name, boolean isText) {}

  private final XmlEvents xml;
  private final FlatRecord record;
  private final Map<String, DataKey> keys = new HashMap<>();
  // By name, since NetworkX has a key for each type that an attribute's values have.
  private final Map<String, String> defaults = new LinkedHashMap<>();
  // By depth, whether edges are undirected unless they say otherwise. Graphs may nest.
  private final boolean[] undirected = new boolean[Limits.DEPTH + 1];

  GraphmlElements(TextInput text, FlatRecord record) throws IOException, BadRecord {
    xml = new XmlEvents(text.buffer().rest());
    this.record = record;
  }

  @Override
  Element next() throws IOException, BadRecord {
    try {
      for (int event; (event = xml.next()) != XMLStreamConstants.END_DOCUMENT; ) {
        Element element = event == XMLStreamConstants.START_ELEMENT ? read() : null;
        if (element != null) {
          return element;
        }
      }
      return Element.END;
    } catch (BadRecord bad) {
      line = bad.endsFile() ? xml.line() : line;
      throw bad;
    }
  }

  private @Nullable Element read() throws IOException, BadRecord {
    FieldPath top = record.begin();
    int depth = xml.depth;
    line = xml.line();
    undirected[depth] = undirected[depth - 1];
    switch (xml.name()) {
      case "graphml" -> {}
      case "graph" -> undirected[depth] = xml.attribute("edgedefault").equals("undirected");
      case "key" -> readKey();
      case "node" -> {
        record.at(record.child(top, "id", false)).addText(xml.attribute("id"));
        return Element.NODE;
      }
      case "edge" -> {
        String directed = xml.attribute("directed");
        boolean bothWays = directed.isEmpty() ? undirected[depth] : directed.matches("false|0");
        readEdge(top);
        return bothWays ? Element.UNDIRECTED_EDGE : Element.EDGE;
      }
      case "hyperedge", "locator" -> {
        String name = xml.name();
        xml.readText(0);
        throw new BadRecord("a GraphML " + name + " is not read");
      }
      default -> {
        BadRecord.failFileIf(depth == 1, "this XML is not GraphML; export the edges as CSV");
        xml.readText(0);
      }
    }
    return null;
  }

  private void readKey() throws IOException, BadRecord {
    String id = xml.attribute("id");
    String name = xml.attribute("attr.name").isEmpty() ? id : xml.attribute("attr.name");
    String type = xml.attribute("attr.type");
    boolean wanted =
        xml.attribute("for").matches("edge|all|") && xml.attribute("yfiles.type").isEmpty();
    String fallback = "";
    for (int depth = xml.depth; xml.nextChild(depth); ) {
      fallback = xml.name().equals("default") ? xml.readText(Limits.ID_BYTES + 1) : fallback;
    }
    if (!wanted) {
      return;
    }
    if (keys.size() == Limits.FIELDS
        || id.length() + name.length() + type.length() > Limits.ID_BYTES) {
      throw BadRecord.ofFile("the keys are more than 2,000, or one is longer than 4 KiB");
    }
    DataKey key =
        new DataKey(OWN_FIELDS.contains(name) ? "data." + name : name, type.equals("string"));
    keys.put(id, key);
    defaults.putIfAbsent(key.name(), valueOf(key, fallback));
  }

  private void readEdge(FieldPath top) throws IOException, BadRecord {
    record.at(record.child(top, "source", false)).addText(xml.attribute("source"));
    record.at(record.child(top, "target", false)).addText(xml.attribute("target"));
    String id = xml.attribute("id");
    Map<String, String> values = new LinkedHashMap<>(defaults);
    int room = Limits.RECORD_BYTES;
    boolean holdsGraph = false;
    for (int depth = xml.depth; xml.nextChild(depth); ) {
      DataKey key = keys.get(xml.attribute("key"));
      holdsGraph |= xml.name().equals("graph");
      if (xml.name().equals("data") && key != null && room >= 0) {
        String text = xml.readText(room + 1);
        room -= text.length();
        values.put(key.name(), valueOf(key, text));
      }
    }
    if (room < 0 || holdsGraph) {
      throw new BadRecord(
          holdsGraph ? "a graph inside an edge is not read" : Limits.RECORD_TOO_LONG);
    }
    record.at(record.child(top, "id", false)).addText(id);
    for (Map.Entry<String, String> value : values.entrySet()) {
      record.at(record.child(top, value.getKey(), false)).addText(value.getValue());
    }
  }

  private static String valueOf(DataKey key, String text) {
    return key.isText() ? text : JsonFlattener.withoutZeroFraction(text.strip());
  }
}
