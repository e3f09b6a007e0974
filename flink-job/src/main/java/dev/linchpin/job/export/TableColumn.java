package dev.linchpin.job.export;

import dev.linchpin.core.internal.spi.schema.ResultTable;

/** A column of an exported table. Its cells may be null only if it is optional. */
record TableColumn(String name, CellType type, boolean isOptional) {
  /** A text is a {@code String} or a {@code Long}, and a time is a {@code Long} of milliseconds. */
  enum CellType {
    TEXT,
    WHOLE,
    DECIMAL,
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
