package dev.linchpin.formats.document;

import dev.linchpin.formats.document.GraphElements.Element;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.NestedDecoder;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.row.RowDecoder;
import dev.linchpin.formats.spi.FileStart;
import dev.linchpin.formats.spi.Format;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import dev.linchpin.formats.text.TextInput;
import dev.linchpin.formats.text.TextSample;
import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** GraphML and GML. */
public final class DocumentFormat implements Format {
  private static final Pattern GRAPHML =
      Pattern.compile("(?s)\\s*+(?=<).*?<(\\w++:)?graphml[\\s>/]");
  // A few keys such as Creator may come before the graph.
  private static final Pattern GML =
      Pattern.compile("(\\s*+\\w++\\s++(\"[^\"]*+\"|[\\d.]++)){0,8}\\s*+graph\\s*+\\[");

  @Override
  public @Nullable RecordReader open(FileStart file, ReadContext context)
      throws IOException, BadRecord {
    TextSample text = file.text();
    String head = text.head();
    boolean xml = GRAPHML.matcher(head).lookingAt();
    if (!xml && !GML.matcher(head).lookingAt()) {
      return null;
    }
    NestedDecoder nested = new NestedDecoder(context, /* wholeFile= */ true);
    GraphElements sample = elementsOf(text.headAsInput(), xml, nested.record, context);
    String layout = nested.learn(() -> skipToEdge(sample));
    GraphElements elements = elementsOf(text.input, xml, nested.record, context);
    long linesBefore = text.unread.line;
    RecordReader.Step step = handler -> next(elements, nested, context.rows(), handler);
    String form = (xml ? "GraphML" : "GML") + layout;
    return new RecordReader(form, step, () -> linesBefore + elements.line, nested.record::excerpt);
  }

  private static boolean next(
      GraphElements elements, NestedDecoder nested, RowDecoder rows, ChangeHandler handler)
      throws IOException, BadRecord {
    Element element = elements.next();
    if (element == Element.NODE) {
      rows.addListedVertex(nested.record.row.text(0), handler);
    } else if (element != Element.END) {
      rows.beginListedEdges(element == Element.UNDIRECTED_EDGE);
      nested.decode(handler);
    }
    return element != Element.END;
  }

  private static GraphElements elementsOf(
      TextInput text, boolean xml, FlatRecord record, ReadContext context)
      throws IOException, BadRecord {
    return xml
        ? new GraphmlElements(text, record)
        : new GmlElements(text, record, context.options().directed);
  }

  private static boolean skipToEdge(GraphElements elements) throws IOException, BadRecord {
    Element element;
    do {
      element = elements.next();
    } while (element == Element.NODE);
    return element != Element.END;
  }
}
