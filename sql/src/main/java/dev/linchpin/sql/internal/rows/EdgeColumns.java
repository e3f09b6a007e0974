package dev.linchpin.sql.internal.rows;

import dev.linchpin.core.Op;
import java.io.Serializable;
import org.apache.flink.types.Row;
import org.jspecify.annotations.Nullable;

/** The columns that make a row an edge. One of a wrong type is refused by its name. */
public record EdgeColumns(InputColumn source, InputColumn target, @Nullable InputColumn weight)
    implements Serializable {
  /** With no weights, every edge weighs 1. */
  public EdgeColumns {
    source.idType();
    target.idType();
    if (weight != null) {
      weight.requireNumbers();
    }
  }

  /** Whether the row comes or goes. */
  public static Op opOf(Row row) {
    return switch (row.getKind()) {
      case INSERT, UPDATE_AFTER -> Op.ADD;
      case DELETE, UPDATE_BEFORE -> Op.REMOVE;
    };
  }

  /** The type of vertices in results. */
  public IdType vertexType() {
    return source.idType().or(target.idType());
  }

  /** The row's weight. */
  public double weightOf(Row row) {
    return weight == null ? 1 : weight.weight(row);
  }
}
