package dev.linchpin.formats.row;

import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.Role;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The fields of the current record that are read. A rejection shows these alone, since the others
 * may hold secrets. A record that has not been split into fields has none.
 */
public final class FieldsRead {
  private static final int[] NONE = {};

  private @Nullable Row row;
  private Layout layout = BareRows.ENDS;
  private List<String> names = List.of();
  private int[] further = NONE;

  FieldsRead() {}

  public void clear() {
    row = null;
  }

  /** The record has these values and names, and further columns are read beside the layout's. */
  public void set(Row values, Layout its, List<String> itsNames, int[] furtherColumns) {
    row = values;
    layout = its;
    names = itsNames;
    further = furtherColumns;
  }

  void set(Row values, Layout its) {
    set(values, its, its.names, NONE);
  }

  /** The start of a JSON object of those fields; empty if there are none. */
  public String excerpt() {
    Row values = row;
    if (values == null) {
      return "";
    }
    StringJoiner json = new StringJoiner(",", "{", "}").setEmptyValue("");
    IntStream.concat(
            IntStream.concat(Arrays.stream(layout.columnsRead()), Arrays.stream(further)),
            layout.columnsWatched())
        .filter(column -> column >= 0 && column < values.size())
        .sorted()
        .distinct()
        .forEach(column -> json.add(Excerpts.json(name(column)) + ":" + values.json(column)));
    return Excerpts.cut(json.toString(), Limits.EXCERPT_CHARS);
  }

  private String name(int column) {
    if (column < names.size() && !names.get(column).isEmpty()) {
      return names.get(column);
    }
    return Arrays.stream(Role.values())
        .filter(role -> layout.get(role) == column)
        .map(Role::word)
        .findFirst()
        .orElse("column " + (column + 1));
  }
}
