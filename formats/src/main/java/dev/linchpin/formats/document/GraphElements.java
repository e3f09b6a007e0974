package dev.linchpin.formats.document;

import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.NestedDecoder;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.row.RowDecoder;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import dev.linchpin.formats.text.TextInput;
import dev.linchpin.formats.text.TextSample;
import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The nodes and edges of GraphML or GML, each laid out in turn. A node has its id alone. */
public abstract class GraphElements {
  private static final Pattern GRAPHML =
      Pattern.compile("(?s)\\s*+(?=<).*?<(\\w++:)?graphml[\\s>/]");
  // A few keys such as Creator may come before the graph.
  private static final Pattern GML =
      Pattern.compile("(\\s*+\\w++\\s++(\"[^\"]*+\"|[\\d.]++)){0,8}\\s*+graph\\s*+\\[");

  enum Element {
    NODE,
    EDGE,
    UNDIRECTED_EDGE,
    END
  }

  long line = 1;

  /** After a {@link BadRecord} it can go on, unless that concerns the whole input. */
  abstract Element next() throws IOException, BadRecord;

  /** Null if the text is neither. */
  public static @Nullable RecordReader open(TextSample text, ReadContext context)
      throws IOException, BadRecord {
    boolean xml = GRAPHML.matcher(text.head()).lookingAt();
    if (!xml && !GML.matcher(text.head()).lookingAt()) {
      return null;
    }
    NestedDecoder nested = new NestedDecoder(context, /* wholeFile= */ true);
    boolean directed = context.options().directed;
    String layout = nested.learn(of(text.headAsInput(), xml, nested.record, directed)::skipToEdge);
    GraphElements elements = of(text.input, xml, nested.record, directed);
    long linesBefore = text.unread.line;
    RecordReader.Step step = handler -> elements.decodeNext(nested, context.rows(), handler);
    String form = (xml ? "GraphML" : "GML") + layout;
    return new RecordReader(form, step, () -> linesBefore + elements.line, nested.record::excerpt);
  }

  private static GraphElements of(TextInput text, boolean xml, FlatRecord record, boolean directed)
      throws IOException, BadRecord {
    return xml ? new GraphmlElements(text, record) : new GmlElements(text, record, directed);
  }

  private boolean decodeNext(NestedDecoder nested, RowDecoder rows, ChangeHandler handler)
      throws IOException, BadRecord {
    Element element = next();
    if (element == Element.NODE) {
      rows.addListedVertex(nested.record.row.text(0), handler);
    } else if (element != Element.END) {
      rows.beginListedEdges(element == Element.UNDIRECTED_EDGE);
      nested.decode(handler);
    }
    return element != Element.END;
  }

  private boolean skipToEdge() throws IOException, BadRecord {
    Element element = next();
    while (element == Element.NODE) {
      element = next();
    }
    return element != Element.END;
  }
}
