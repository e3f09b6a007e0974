package dev.linchpin.formats.json;

import com.fasterxml.jackson.core.JsonParser;
import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.JsonFlattener;
import dev.linchpin.formats.nested.RecordShape;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import java.io.IOException;
import java.util.List;

/** What the first object of a JSON text shows, as far as the sample has it. */
final class FirstObject {
  private final List<String> paths;
  private final RecordShape shape;

  /** Whether the sample has its end. */
  final boolean isWhole;

  FirstObject(String head, ReadOptions options) throws BadRecord {
    FlatRecord record = new FlatRecord();
    boolean whole = true;
    try (JsonParser parser = JsonFlattener.FACTORY.createParser(head)) {
      parser.nextToken();
      new JsonFlattener(record).read(parser);
    } catch (IOException | BadRecord cutOff) {
      whole = false;
    }
    isWhole = whole;
    paths = record.fields().stream().map(FieldPath::path).toList();
    shape = new RecordShape(record.fields().stream().distinct().toList(), options);
  }

  /** Whether it is a graph as NetworkX and D3 write it, and no record that has such lists. */
  boolean isNodeLink(ReadOptions options) {
    boolean hasList =
        paths.stream().anyMatch(path -> path.matches("(nodes|links|edges)\\.0\\..*"))
            || (paths.contains("nodes") && NodeLinkReader.LINKS.stream().anyMatch(paths::contains));
    return hasList
        && !shape.isEdgeOrChange()
        && options.listPath().isEmpty()
        && !paths.contains(
            options.fields().getOrDefault(Role.SOURCE, "").replaceFirst("\\..*", ""));
  }

  /** Fails at a large document that no path leads into, with the paths that would. */
  void refuseIfOnlyListed() throws BadRecord {
    BadRecord noEnds = shape.noEnds();
    if (!isWhole && !shape.isEdgeOrChange() && noEnds.reason().contains("*.")) {
      throw noEnds;
    }
  }
}
