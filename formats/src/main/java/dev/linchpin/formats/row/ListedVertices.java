package dev.linchpin.formats.row;

import dev.linchpin.core.Op;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Notices;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;

/** Adds the vertices that a graph file lists beside its edges, so that lone ones exist too. */
public final class ListedVertices {
  private static final Layout ID = Layout.of(Role.SOURCE);

  private final RowDecoder decoder;
  private final Notices notices;
  private final boolean wanted;
  private final Row row = new Row();

  /** For one file. */
  public ListedVertices(ReadOptions options, RowDecoder decoder, Notices notices) {
    this.decoder = decoder;
    this.notices = notices;
    wanted = options.takesListedVertices();
  }

  /** Hands over the vertex with this id. */
  public void add(String id, ChangeHandler handler) throws BadRecord {
    if (id.isEmpty()) {
      throw new BadRecord("the node has no id");
    }
    if (wanted) {
      row.clear();
      row.addText(id);
      decoder.decode(row, ID, Op.ADD_VERTEX, handler);
    } else {
      notices.once(
          "vertices",
          () ->
              "the nodes are left out, as they have no time, graph or id space; those with an edge still exist");
    }
  }
}
