package dev.linchpin.sql.internal.rows;

import dev.linchpin.flink.internal.failure.FatalException;
import java.io.Serializable;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeFamily;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.types.Row;

/** One column of the table of edges. */
public record InputColumn(String name, int position, LogicalType type) implements Serializable {
  private static final int LONGEST_EXCERPT = 200;

  /**
   * Finds the column, or fails and lists those that there are.
   *
   * @param remedy what to do if it is missing
   */
  public static InputColumn of(RowType table, String name, String remedy) {
    int position = table.getFieldIndex(name);
    if (position < 0) {
      throw new ValidationException(
          "the table of edges has no column '%s', but only %s; %s"
              .formatted(name, String.join(", ", table.getFieldNames()), remedy));
    }
    return new InputColumn(name, position, table.getTypeAt(position));
  }

  /** Fails unless it can hold ids. */
  public IdType idType() {
    IdType idType = IdType.of(type);
    if (idType == null) {
      throw wrongType("an id needs a string or a whole number");
    }
    return idType;
  }

  /** The id in this column. Fails, and shows the row, if it is null. */
  public String id(Row row) {
    Object value = row.getField(position);
    if (value == null) {
      throw bad(row, "is null", "IS NOT NULL");
    }
    return IdType.text(value);
  }

  void requireNumbers() {
    if (!type.is(LogicalTypeFamily.NUMERIC)) {
      throw wrongType("a weight needs a number");
    }
  }

  /** A null is 1, as is the weight that a change leaves out. */
  double weight(Row row) {
    double weight = row.getField(position) instanceof Number number ? number.doubleValue() : 1;
    if (!Double.isFinite(weight)) {
      throw bad(row, "is " + weight + ", and a weight must be finite,", "BETWEEN -1e308 AND 1e308");
    }
    return weight;
  }

  private ValidationException wrongType(String need) {
    return new ValidationException(
        "the column '%s' of the edges is %s, but %s; cast it"
            .formatted(name, type.asSummaryString(), need));
  }

  private FatalException bad(Row row, String problem, String condition) {
    String text = row.toString();
    String excerpt =
        text.length() > LONGEST_EXCERPT ? text.substring(0, LONGEST_EXCERPT) + "..." : text;
    return new FatalException(
        "the column '%s' %s in the row %s of the edges; leave such rows out with WHERE `%s` %s"
            .formatted(name, problem, excerpt, name.replace("`", "``"), condition));
  }
}
