package dev.linchpin.formats.document;

import dev.linchpin.formats.nested.NestedDecoder;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.row.RowDecoder;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import java.io.IOException;

/** Turns a document's nodes and edges into changes. */
final class DocumentReader implements RecordReader {
  private final GraphElements elements;
  private final long linesBefore;
  private final NestedDecoder nested;
  private final RowDecoder rows;

  private final String description;

  DocumentReader(
      GraphElements elements,
      long linesBefore,
      NestedDecoder nested,
      ReadContext context,
      String description) {
    this.elements = elements;
    this.linesBefore = linesBefore;
    this.nested = nested;
    this.description = description;
    rows = context.rows();
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public boolean next(ChangeHandler handler) throws IOException, BadRecord {
    GraphElements.Element element = elements.next();
    switch (element) {
      case NODE -> rows.addListedVertex(nested.record().row().text(0), handler);
      case EDGE, UNDIRECTED_EDGE -> {
        rows.beginListedEdges(element == GraphElements.Element.UNDIRECTED_EDGE);
        nested.decode(handler);
      }
      case END -> {}
    }
    return element != GraphElements.Element.END;
  }

  @Override
  public long line() {
    return linesBefore + elements.line();
  }

  @Override
  public String excerpt() {
    return nested.record().excerpt();
  }
}
