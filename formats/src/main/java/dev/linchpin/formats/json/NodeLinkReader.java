package dev.linchpin.formats.json;

import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.JsonFlattener;
import dev.linchpin.formats.nested.RecordShape;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Numbers;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads a graph in one JSON object, a node or a link at a time. A link is a JSON record. */
final class NodeLinkReader implements RecordReader.Step {
  static final Set<String> LINKS = Set.of("links", "edges");
  // What else may name a node that has no id.
  private static final List<String> NAMES = List.of("key", "name", "label");

  private enum Within {
    NOTHING,
    DOCUMENT,
    NODE_LIST,
    LINK_LIST
  }

  private final JsonValues values;
  private final JsonDecoder links;
  private final ReadContext context;
  private final FlatRecord node = new FlatRecord();
  private final JsonFlattener flattener = new JsonFlattener(node);
  private Within within = Within.NOTHING;
  private boolean hasNumberedId;
  private boolean hasOtherId;
  private boolean linksAreNumbers;
  private List<String> firstLink = List.of();
  // Of the nodes with no id. Only the links show whether they go by these, or by their positions.
  private List<String> names = new ArrayList<>();
  private Iterator<String> unlisted = Collections.emptyIterator();

  NodeLinkReader(JsonValues values, JsonDecoder links, ReadContext context) {
    this.values = values;
    this.links = links;
    this.context = context;
  }

  @Override
  public boolean next(ChangeHandler handler) throws IOException, BadRecord {
    while (!unlisted.hasNext()) {
      int next = values.peekToken();
      if (next < 0 && within != Within.NOTHING) {
        throw BadRecord.ofFile(JsonValues.CUT_OFF);
      } else if (next < 0) {
        return false;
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
    context.rows().addListedVertex(unlisted.next(), handler);
    return true;
  }

  private void beginDocument() throws IOException, BadRecord {
    values.expect('{');
    within = Within.DOCUMENT;
    context.rows().beginListedEdges(false);
    hasNumberedId = false;
    hasOtherId = false;
    firstLink = List.of();
    names = new ArrayList<>();
  }

  private void readMember(int next) throws IOException, BadRecord {
    if (next == '}') {
      values.takeToken();
      endDocument();
      return;
    }
    String name = values.nextName();
    boolean isNodes = name.equals("nodes");
    if (values.peekToken() == '[' && (isNodes || LINKS.contains(name))) {
      values.takeToken();
      within = isNodes ? Within.NODE_LIST : Within.LINK_LIST;
    } else if (name.equals("adjacency")) {
      throw BadRecord.ofFile("this is an adjacency list; write it as node-link data");
    } else if (values.next() && name.equals("directed") && values.excerpt().equals("false")) {
      if (!firstLink.isEmpty() && context.options().directed) {
        throw BadRecord.ofFile("'directed' comes after the links; move it above them");
      }
      context.rows().beginListedEdges(true);
    }
  }

  private void endDocument() throws BadRecord {
    within = Within.NOTHING;
    if (names.isEmpty() || (!firstLink.isEmpty() && names.containsAll(firstLink))) {
      unlisted = names.iterator();
    } else if (!hasNumberedId
        && !hasOtherId
        && (firstLink.isEmpty() || linksAreNumbers)
        && firstLink.stream().allMatch(end -> Long.parseLong(end) < names.size())) {
      unlisted = IntStream.range(0, names.size()).mapToObj(Integer::toString).iterator();
    } else if (context.options().takesListedVertices()
        && !context.options().ignoresColumn("nodes")) {
      throw BadRecord.ofFile(
          "some nodes have no id, key or name that the links use; give each an 'id'; or, to read the links alone, give --ignore-columns nodes");
    }
  }

  private void readNode(ChangeHandler handler) throws BadRecord {
    flattener.readWhole(values.text());
    List<String> paths = node.fields().stream().map(field -> field.path).toList();
    int column = paths.indexOf("id");
    Row row = node.row;
    if (column < 0) {
      int name = NAMES.stream().mapToInt(paths::indexOf).filter(i -> i >= 0).findFirst().orElse(0);
      names.add(Excerpts.cut(row.text(name), Limits.ID_BYTES));
    } else if (row.isUnusable(column)) {
      throw new BadRecord("the node's id is " + row.text(column) + ", not text or a number");
    } else {
      hasNumberedId |= Numbers.isNumeric(row.text(column));
      hasOtherId |= !hasNumberedId;
      context.rows().addListedVertex(row.text(column), handler);
    }
  }

  private void readLink(ChangeHandler handler) throws BadRecord {
    if (firstLink.isEmpty()) {
      flattener.readWhole(values.text());
      Layout layout = new RecordShape(node.fields(), context.options()).layout;
      linksAreNumbers = node.row.isNumber(layout.source) && node.row.isNumber(layout.target);
      firstLink = List.of(node.row.text(layout.source), node.row.text(layout.target));
      BadRecord.failFileIf(
          linksAreNumbers && hasOtherId && !hasNumberedId,
          "the links give the positions of nodes that have ids; write the ids in the links");
    }
    links.decode(values, handler);
  }
}
