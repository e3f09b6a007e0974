package dev.linchpin.connectors.file;

import dev.linchpin.connectors.store.StoredFile;
import dev.linchpin.connectors.store.Stores;
import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.Inbound.SnapshotPart;
import dev.linchpin.flink.internal.Inbound.SnapshotPart.Stage;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.formats.reading.Excerpts;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Turns the changes of one file into a snapshot of each graph that it names. */
final class SnapshotMessages {
  private final String name;
  private final String remedy;
  private final boolean isAccepted;
  private final Set<String> graphs = new LinkedHashSet<>();

  /** The user may name an accepted file by its path, or by its name alone. */
  SnapshotMessages(StoredFile file, List<String> accepted) {
    name = file.name();
    remedy =
        "it was not applied; repair or remove it, or give --accept-snapshot "
            + Excerpts.forShell(name);
    isAccepted =
        accepted.stream()
            .anyMatch(
                each ->
                    each.equals(file.baseName()) || Stores.identity(each).equals(file.identity()));
  }

  Inbound rewrite(Inbound message) {
    if (message instanceof Inbound.Rejection bad && !isAccepted) {
      throw new FatalException(
          "%s: %s; a snapshot must be read whole, so %s"
              .formatted(bad.location(), bad.reason(), remedy));
    }
    if (!(message instanceof Inbound.Changes chunk)) {
      return message;
    }
    for (int row = 0; row < chunk.columns().size(); row++) {
      if (chunk.columns().op(row) == Op.REMOVE_VERTEX) {
        throw new FatalException(
            Objects.requireNonNull(chunk.origins()).location(row)
                + ": a snapshot cannot remove a vertex; apply that row in a run without --snapshots");
      }
    }
    Stage stage = graphs.add(chunk.graph()) ? Stage.FIRST_ROWS : Stage.ROWS;
    return new SnapshotPart(chunk.graph(), stage, chunk.columns(), "", "");
  }

  /** The messages that follow the last row. Every graph is checked before any is changed. */
  List<Inbound> end() {
    List<Inbound> messages = new ArrayList<>();
    if (graphs.isEmpty()) {
      if (!isAccepted) {
        throw new FatalException("%s: this snapshot has no edge, so %s".formatted(name, remedy));
      }
      graphs.add(ChangeColumns.DEFAULT_GRAPH);
      messages.add(mark(ChangeColumns.DEFAULT_GRAPH, Stage.FIRST_ROWS));
    }
    graphs.forEach(graph -> messages.add(mark(graph, Stage.COMPARE)));
    graphs.forEach(graph -> messages.add(mark(graph, Stage.APPLY)));
    return messages;
  }

  private Inbound mark(String graph, Stage stage) {
    return new SnapshotPart(graph, stage, new ChangeColumns(), name, isAccepted ? "" : remedy);
  }
}
