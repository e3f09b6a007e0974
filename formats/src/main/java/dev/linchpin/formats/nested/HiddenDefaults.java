package dev.linchpin.formats.nested;

import static dev.linchpin.formats.reading.Assumption.FULL_DELETES;

import dev.linchpin.formats.capture.RecordKey;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.spi.ReadContext;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A record with no schema does not show its columns' defaults, so in a delete that has the table's
 * key alone, any other value may be one. A default is the same in every such delete, so a column
 * that has had two values in old rows has real ones.
 */
final class HiddenDefaults {
  private final ReadOptions options;
  private final RecordKey key;
  private final FlatRecord record;
  private final Row row;
  private final List<Role> roles;
  private final Map<String, String> firstValues = new HashMap<>();
  private final Set<String> varied = new HashSet<>();

  HiddenDefaults(ReadContext context, FlatRecord record) {
    options = context.options();
    key = context.evidence().key();
    this.record = record;
    row = record.row;
    roles =
        options.hasEdgeIds()
            ? List.of(Role.EDGE, Role.GRAPH)
            : List.of(Role.SOURCE, Role.TARGET, Role.GRAPH);
  }

  /** Whether the deletes of the current record's table may have such values. */
  boolean arePossible(Envelope envelope) {
    return envelope.mayGiveKeyOnly(row) && !record.hasDefaults() && !options.assumes(FULL_DELETES);
  }

  /** Whether a delete of this row could name another edge by them. */
  boolean mayMislead(Envelope envelope, Layout layout) {
    return arePossible(envelope) && namingColumns(layout).findAny().isPresent();
  }

  /** Takes note of the old row of the current record. */
  void observe(Envelope envelope) {
    if (!arePossible(envelope)) {
      return;
    }
    Layout before = envelope.before();
    for (int column : before.columnsRead()) {
      String name = before.name(column);
      if (!varied.contains(name)
          && !firstValues
              .computeIfAbsent(name, unused -> row.text(column))
              .equals(row.text(column))) {
        varied.add(name);
      }
    }
  }

  boolean hasVaried(Layout before, int column) {
    return varied.contains(before.name(column));
  }

  /** The columns that say which edge a delete is of, and may hold a default. */
  int[] doubtfulColumns(Envelope envelope) {
    Layout before = envelope.before();
    return arePossible(envelope)
        ? namingColumns(before).filter(c -> !hasVaried(before, c)).toArray()
        : new int[0];
  }

  /** Those that say which edge a row makes, and are not known to be in the key. */
  private IntStream namingColumns(Layout layout) {
    return roles.stream()
        .filter(role -> role != Role.EDGE || !isEdgeIdTheKey(layout))
        .flatMapToInt(layout::columns)
        .filter(column -> !key.holds(layout, column));
  }

  /** Where no key shows, it is the edge id, unless another column is called id. */
  private boolean isEdgeIdTheKey(Layout layout) {
    if (!key.names().isEmpty()) {
      return false;
    }
    int id = layout.columnNamedId();
    return id < 0 || layout.columns(Role.EDGE).anyMatch(column -> column == id);
  }
}
