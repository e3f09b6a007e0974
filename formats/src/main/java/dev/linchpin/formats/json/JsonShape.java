package dev.linchpin.formats.json;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.ColumnNames;
import dev.linchpin.formats.row.Layout;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the fields mean in the JSON records that have one list of paths. */
final class JsonShape {
  /** Of a plain record, or of the row after a Debezium change. */
  final Layout layout;

  /** Of the row before a Debezium change; null for a plain record. */
  final @Nullable Layout before;

  /** The op of a Debezium record, or of one that it has flattened; -1 if there is none. */
  final int changeKind;

  /** The mark on a flattened Debezium delete. */
  final int deleted;

  final int commitTime;
  final int captureTime;

  /** The value inside a Kafka Connect envelope. */
  final int payload;

  final List<String> paths;

  private final List<JsonFlattener.Field> fields;
  private final String scope;

  JsonShape(List<JsonFlattener.Field> fields, Map<Role, String> given) throws BadRecord {
    this.fields = fields;
    paths = fields.stream().map(field -> field.path).toList();
    payload =
        paths.contains("schema")
                || (paths.contains("payload.op") && paths.contains("payload.after"))
            ? paths.indexOf("payload")
            : -1;
    scope = payload >= 0 ? "payload." : "";
    deleted = at("__deleted");
    boolean debezium =
        at("op") >= 0 && (isRow("before") || isRow("after") || at("source.connector") >= 0);
    if (debezium) {
      changeKind = at("op");
      layout = row("after.", given);
      before = row("before.", given);
      commitTime = at("source.ts_ms");
      captureTime = at("ts_ms");
    } else {
      changeKind = at("__op");
      layout = plain(given);
      before = null;
      commitTime = at("__source_ts_ms");
      captureTime = at("__ts_ms");
      if (changeKind >= 0 || deleted >= 0) {
        keepRowValuesOnly(layout, given);
      }
    }
  }

  boolean matches(List<JsonFlattener.Field> others) {
    return fields.equals(others);
  }

  private int at(String path) {
    return paths.indexOf(scope + path);
  }

  private boolean isRow(String path) {
    return at(path) >= 0 && fields.get(at(path)).container;
  }

  private Layout row(String side, Map<Role, String> given) throws BadRecord {
    Map<Role, String> inRow = new EnumMap<>(Role.class);
    given.forEach(
        (role, path) -> inRow.put(role, path.replaceFirst("^(payload\\.)?(after|before)\\.", "")));
    inRow.put(Role.OP, "_");
    Layout row = resolve(scope + side, inRow);
    keepRowValuesOnly(row, given);
    String time = given.get(Role.TIME);
    if (time != null && row.time < 0) {
      row.time = Math.max(at(time), paths.indexOf(time));
    } else if (side.equals("before.")) {
      row.time = -1;
    }
    return row;
  }

  /** A row's own dates say when it was made, not when it changed. */
  private static void keepRowValuesOnly(Layout row, Map<Role, String> given) {
    row.op = -1;
    row.label = -1;
    row.time = given.containsKey(Role.TIME) ? row.time : -1;
    row.until = given.containsKey(Role.UNTIL) ? row.until : -1;
  }

  private Layout plain(Map<Role, String> given) throws BadRecord {
    Map<Role, String> inScope = new EnumMap<>(Role.class);
    given.forEach(
        (role, path) ->
            inScope.put(role, path.startsWith(scope) ? path.substring(scope.length()) : path));
    Layout plain = resolve(scope, inScope);
    if (!plain.hasEnds()) {
      return plain;
    }
    // Nested ends may have their op, time and weight beside them.
    String source = paths.get(plain.source);
    String parent = source.substring(0, source.lastIndexOf('.') + 1);
    if (parent.length() > scope.length() && paths.get(plain.target).startsWith(parent)) {
      Layout beside = resolve(parent, Map.of(Role.SOURCE, "_", Role.TARGET, "_"));
      for (Role role : List.of(Role.OP, Role.TIME, Role.UNTIL, Role.WEIGHT, Role.GRAPH)) {
        if (plain.get(role) < 0 && !given.containsKey(role) && !plain.uses(beside.get(role))) {
          plain.set(role, beside.get(role));
        }
      }
      if (plain.label < 0 && !given.containsKey(Role.OP)) {
        plain.label = beside.label;
      }
    }
    return plain;
  }

  private Layout resolve(String prefix, Map<Role, String> given) throws BadRecord {
    List<String> names =
        paths.stream().map(p -> p.startsWith(prefix) ? p.substring(prefix.length()) : "").toList();
    return ColumnNames.resolve(names, given, column -> !fields.get(column).container);
  }

  /** The paths of the record's own values, for a message. */
  String listValues() {
    String row = before == null ? scope : scope + "after.";
    return Excerpts.list(
        fields.stream()
            .filter(field -> !field.container && field.path.startsWith(row))
            .map(field -> field.path.substring(row.length()))
            .toList());
  }
}
