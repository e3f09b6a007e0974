package dev.linchpin.formats.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.JsonFlattener;
import dev.linchpin.formats.nested.RecordShape;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.ListedVertices;
import dev.linchpin.formats.row.Numbers;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import java.io.IOException;

/** Reads a graph in one JSON object, a node or a link at a time. A link is a JSON record. */
final class NodeLinkReader implements RecordReader {
  private enum Within {
    NOTHING,
    DOCUMENT,
    NODE_LIST,
    LINK_LIST
  }

  private final JsonValues values;
  private final JsonDecoder links;
  private final ReadContext context;
  private final ListedVertices vertices;
  private final String description;
  private final FlatRecord node = new FlatRecord();
  private final JsonFlattener flattener = new JsonFlattener(node);
  private Within within = Within.NOTHING;
  private long nodes;
  private long namelessNodes;
  private boolean hasNumberedNode;
  private boolean sawLink;
  private boolean linksAreNumbers;
  private long nextPosition = Long.MAX_VALUE;

  NodeLinkReader(JsonValues values, JsonDecoder links, ReadContext context, String description) {
    this.values = values;
    this.links = links;
    this.context = context;
    this.description = description;
    vertices = new ListedVertices(context.options(), context.rows(), context.notices());
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public boolean next(ChangeHandler handler) throws IOException, BadRecord {
    while (nextPosition >= namelessNodes) {
      int next = values.peekToken();
      if (next < 0 && within == Within.NOTHING) {
        return false;
      } else if (next < 0) {
        throw BadRecord.ofWholeInput("the JSON is cut off: it has no closing bracket");
      } else if (within == Within.NOTHING) {
        beginDocument();
      } else if (within == Within.DOCUMENT) {
        readMember(next);
      } else if (next == ']') {
        values.takeToken();
        within = Within.DOCUMENT;
      } else {
        values.next();
        if (within == Within.NODE_LIST) {
          readNode(handler);
        } else {
          readLink(handler);
        }
        return true;
      }
    }
    vertices.add(Long.toString(nextPosition++), handler);
    return true;
  }

  @Override
  public long line() {
    return values.line;
  }

  @Override
  public String excerpt() {
    return values.excerpt();
  }

  private void beginDocument() throws IOException, BadRecord {
    expect('{');
    within = Within.DOCUMENT;
    context.rows().setSymmetric(false);
    nodes = 0;
    namelessNodes = 0;
    hasNumberedNode = false;
    sawLink = false;
    nextPosition = Long.MAX_VALUE;
  }

  private void readMember(int next) throws IOException, BadRecord {
    if (next == '}') {
      values.takeToken();
      endDocument();
      return;
    }
    if (next != '"') {
      expect('"');
    }
    values.next();
    String name = values.excerpt().replace("\"", "");
    expect(':');
    boolean isNodes = name.equals(NodeLinkStart.NODES);
    if (values.peekToken() == '[' && (isNodes || NodeLinkStart.LINKS.contains(name))) {
      values.takeToken();
      within = isNodes ? Within.NODE_LIST : Within.LINK_LIST;
    } else if (name.equals("adjacency")) {
      throw BadRecord.ofWholeInput("this is an adjacency list; write it as node-link data");
    } else if (values.next() && name.equals("directed") && values.excerpt().equals("false")) {
      if (sawLink && context.options().directed()) {
        throw BadRecord.ofWholeInput("'directed' comes after the links; move it above them");
      }
      context.rows().setSymmetric(true);
    }
  }

  /** D3's nodes may have no id, and its links then give their positions. */
  private void endDocument() {
    within = Within.NOTHING;
    if (namelessNodes > 0 && namelessNodes == nodes && (linksAreNumbers || !sawLink)) {
      nextPosition = 0;
    } else if (namelessNodes > 0) {
      context.notices().once("no id", () -> "nodes that have no 'id' exist only by their links");
    }
  }

  private void readNode(ChangeHandler handler) throws BadRecord {
    nodes++;
    flatten();
    int column = node.fields().stream().map(FieldPath::path).toList().indexOf("id");
    Row row = node.row();
    if (column < 0) {
      namelessNodes++;
    } else if (row.isNumber(column)
        || row.isNumeral(column)
        || row.isText(column)
        || row.isNull(column)) {
      hasNumberedNode |= Numbers.isNumeric(row.text(column));
      vertices.add(row.text(column), handler);
    } else {
      throw new BadRecord("the node's id is " + row.text(column) + ", not text or a number");
    }
  }

  private void readLink(ChangeHandler handler) throws BadRecord {
    if (!sawLink) {
      flatten();
      sawLink = true;
      Layout layout = new RecordShape(node.fields(), context.options()).layout();
      linksAreNumbers = node.row().isNumber(layout.source) && node.row().isNumber(layout.target);
      if (linksAreNumbers && nodes > 0 && namelessNodes == 0 && !hasNumberedNode) {
        throw BadRecord.ofWholeInput(
            "the links give the positions of nodes that have ids; write the ids in the links");
      }
    }
    JsonReader.decode(values, links, handler);
  }

  private void flatten() throws BadRecord {
    try (JsonParser parser = JsonFlattener.FACTORY.createParser(values.text())) {
      JsonToken token = parser.nextToken();
      if (token == null || !token.isStructStart()) {
        throw new BadRecord("the record is not a JSON object");
      }
      flattener.read(parser);
    } catch (IOException e) {
      throw JsonFlattener.invalid(e);
    }
  }

  private void expect(char token) throws IOException, BadRecord {
    if (values.peekToken() != token) {
      throw BadRecord.ofWholeInput("not valid JSON: " + token + " is expected here");
    }
    values.takeToken();
  }
}
