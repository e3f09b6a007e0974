package dev.linchpin.formats.document;

import dev.linchpin.formats.reading.BadRecord;
import java.io.IOException;

/** The nodes and edges of a document, each laid out in turn. A node has its id alone. */
abstract class GraphElements {
  enum Element {
    NODE,
    EDGE,
    UNDIRECTED_EDGE,
    END
  }

  /** After a {@link BadRecord} it can go on, unless that concerns the whole input. */
  abstract Element next() throws IOException, BadRecord;

  long line = 1;
}
