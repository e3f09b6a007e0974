package dev.linchpin.formats.capture;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.ColumnNames;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowHash;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The key of a topic's current record, which Debezium makes of the table's key. It is parsed only
 * if its fields are asked for. A file's records have none.
 */
public final class RecordKey {
  /** A key's values with their names; none unless it is an object. */
  public record Fields(List<String> names, Row values) {
    public static Fields none() {
      return new Fields(List.of(), new Row());
    }
  }

  // After Confluent's magic byte and schema id.
  private static final int FRAMED_START = 5;

  private byte @Nullable [] bytes;
  private Supplier<Fields> parser = Fields::none;
  private @Nullable Fields fields;

  public void parseBy(Supplier<Fields> current) {
    parser = current;
  }

  public void set(byte @Nullable [] key) {
    bytes = key == null || key.length == 0 ? null : key;
    fields = null;
  }

  public boolean isPresent() {
    return bytes != null;
  }

  /** Whether the key starts as a JSON object does. It is not parsed for this. */
  public boolean looksLikeJson() {
    byte[] key = bytes;
    return key != null
        && (key[0] == '{'
            || (key[0] == 0 && key.length > FRAMED_START && key[FRAMED_START] == '{'));
  }

  /** The same for all records of one row. */
  public long hash() {
    return bytes == null ? 0 : RowHash.of(new String(bytes, StandardCharsets.ISO_8859_1));
  }

  public List<String> names() {
    return fields().names().stream().filter(name -> !name.isEmpty()).toList();
  }

  public boolean contains(Layout row, int column) {
    return position(row, column) >= 0;
  }

  /** Whether the key has every column of these roles, which may have none. */
  public boolean contains(Layout row, Role... roles) {
    return row.columns(roles).allMatch(column -> contains(row, column));
  }

  /** Whether the key has a row's ends and its graph, so that no update can change its edge. */
  public boolean containsEdge(Layout row) {
    return row.hasEnds() && contains(row, Role.SOURCE, Role.TARGET, Role.GRAPH);
  }

  public String adviseEdgeIds() {
    return isPresent() ? "give --fields edge=@key" : "name the table's key with --fields edge=NAME";
  }

  /** Where the key has the ids that rows of this layout have. */
  Layout layoutLike(Layout row) {
    Layout layout = new Layout();
    for (Role role : List.of(Role.SOURCE, Role.TARGET, Role.GRAPH, Role.EDGE)) {
      if (row.get(role) >= 0 && contains(row, role)) {
        layout.set(role, row.columns(role).map(column -> position(row, column)).toArray());
      }
    }
    return layout;
  }

  Layout layout(Map<Role, String> given, boolean withEnds) throws BadRecord {
    return ColumnNames.resolve(
        fields().names(), given, List.of(), column -> withEnds, name -> false);
  }

  private int position(Layout row, int column) {
    return row.name(column).isEmpty() ? -1 : fields().names().indexOf(row.name(column));
  }

  Fields fields() {
    if (fields == null) {
      fields = parser.get();
    }
    return fields;
  }
}
