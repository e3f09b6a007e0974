package dev.linchpin.job.export;

import dev.linchpin.core.internal.spi.schema.ResultTable;

/** A column of an exported table. Its cells may be null only if it is optional. */
record TableColumn(String name, CellType type, boolean isOptional) {
  /** What the cells are. */
  enum CellType {
    /** A {@code String}, or the {@code Long} whose digits it is. */
    TEXT,
    /** A {@code Long}. */
    WHOLE,
    /** A {@code Double}. */
    DECIMAL,
    /** A {@code Long} of milliseconds since 1970. */
    TIME
  }

  static TableColumn required(String name, CellType type) {
    return new TableColumn(name, type, false);
  }

  static TableColumn optional(String name, CellType type) {
    return new TableColumn(name, type, true);
  }

  static TableColumn of(ResultTable.Column column) {
    return required(
        column.name(),
        switch (column.content()) {
          case VERTEX -> CellType.TEXT;
          case GROUP -> CellType.WHOLE;
          case WEIGHT -> CellType.DECIMAL;
        });
  }
}
