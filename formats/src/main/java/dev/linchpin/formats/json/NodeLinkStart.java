package dev.linchpin.formats.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.JsonFlattener;
import dev.linchpin.formats.nested.RecordShape;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import java.io.IOException;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the start of a JSON text shows of a graph in one object, as NetworkX and D3 write it. */
final class NodeLinkStart {
  static final String NODES = "nodes";
  static final Set<String> LINKS = Set.of("links", "edges");

  private final FlatRecord others = new FlatRecord();
  private boolean hasList;

  /** Where the list of links starts in the text, or -1 if it is further on. */
  int linksAt = -1;

  private NodeLinkStart() {}

  /** Null unless the object has a list of nodes or links, and is no record of one edge itself. */
  static @Nullable NodeLinkStart of(String head, ReadOptions options) throws BadRecord {
    if (options.namesGiven().stream().anyMatch(n -> n.matches("(nodes|links|edges)\\.\\d.*"))) {
      return null;
    }
    NodeLinkStart start = new NodeLinkStart();
    try (JsonParser parser = JsonFlattener.FACTORY.createParser(head)) {
      start.read(parser, head);
    } catch (IOException | BadRecord cutOff) {
      // The sample ends here.
    }
    return start.hasList && !start.isOneEdge(options) ? start : null;
  }

  private void read(JsonParser parser, String head) throws IOException, BadRecord {
    parser.nextToken();
    FieldPath top = others.begin();
    for (String name; (name = parser.nextFieldName()) != null; parser.skipChildren()) {
      boolean isList = parser.nextToken() == JsonToken.START_ARRAY;
      if (isList && (name.equals(NODES) || LINKS.contains(name))) {
        int at = (int) parser.currentTokenLocation().getCharOffset();
        boolean ofRecords = head.substring(at + 1).stripLeading().matches("(?s)[{\\[\\]].*");
        hasList |= ofRecords;
        linksAt = ofRecords && linksAt < 0 && LINKS.contains(name) ? at : linksAt;
      } else {
        others.addNull(others.child(top, name, false));
      }
    }
  }

  /** Such a record may have nested ends, or be in an envelope, so any sign of either counts. */
  private boolean isOneEdge(ReadOptions options) throws BadRecord {
    Set<String> names = others.fields().stream().map(FieldPath::path).collect(Collectors.toSet());
    return new RecordShape(others.fields(), options).layout().hasEnds()
        || Stream.of("op", "after", "payload").anyMatch(names::contains)
        || options.fields().entrySet().stream()
            .filter(field -> field.getKey() == Role.SOURCE)
            .anyMatch(field -> names.contains(field.getValue().replaceFirst("\\..*", "")));
  }
}
