package dev.linchpin.job.export;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** Reads exported files with DuckDB, which shares no code with their writers. */
public final class DuckDb {
  private DuckDb() {}

  /** The rows of a query in which {@code %s} stands for the file. */
  public static List<List<Object>> rows(String query, Path file) throws SQLException {
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement();
        ResultSet result = statement.executeQuery(query.formatted("'" + file + "'"))) {
      List<List<Object>> rows = new ArrayList<>();
      while (result.next()) {
        List<Object> row = new ArrayList<>();
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
          row.add(result.getObject(column));
        }
        rows.add(row);
      }
      return rows;
    }
  }

  /** Each column's name and type. */
  public static List<String> columns(Path file) throws SQLException {
    return rows("DESCRIBE FROM %s", file).stream()
        .map(row -> row.get(0) + " " + row.get(1))
        .toList();
  }
}
