package dev.linchpin.core.internal.spi.registry;

import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.GraphEvent.Assignment;
import dev.linchpin.core.internal.spi.schema.FixedListener;
import dev.linchpin.core.internal.spi.schema.ResultTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Turns a window's events into changes to one table, at most one for each key. */
public final class RowChanges implements FixedListener {
  /** Takes the changes. A row is an event that {@link RowFields} can read. */
  public interface Target {
    /** The key had no row. */
    void insert(GraphEvent row);

    /** The key has another row. */
    void update(GraphEvent before, GraphEvent after);

    /** The key has no row any more. */
    void delete(GraphEvent row);
  }

  private final ResultTable table;
  private final RowFields fields;
  private final Target target;

  // A window's removals come before its additions, which may bring the same keys back.
  private Map<List<Object>, GraphEvent> removed = new LinkedHashMap<>();

  /** Call {@link #endWindow} after each window's events. */
  public RowChanges(ResultTable table, Target target) {
    this.table = table;
    this.fields = new RowFields(table);
    this.target = target;
  }

  @Override
  public boolean wants(EventType type) {
    return type == table.event() || type == table.removal();
  }

  @Override
  public void onEvent(GraphEvent event) {
    if (event instanceof Assignment assignment) {
      assign(assignment);
    } else if (event.type() == table.event()) {
      GraphEvent before = removed.isEmpty() ? null : removed.remove(keyOf(event));
      if (before == null) {
        target.insert(event);
      } else {
        target.update(before, event);
      }
    } else if (table.hasUpdates()) {
      removed.put(keyOf(event), event);
    } else {
      target.delete(event);
    }
  }

  /** Hands over the changes that were held back. */
  public void endWindow() {
    if (!removed.isEmpty()) {
      removed.values().forEach(target::delete);
      // A cleared map would keep its size, and take that long to clear each time.
      removed = new LinkedHashMap<>();
    }
  }

  private void assign(Assignment after) {
    if (after.previous() == null) {
      target.insert(after);
      return;
    }
    Assignment before = new Assignment(after.type(), after.vertex(), after.previous(), null);
    if (after.id() == null) {
      target.delete(before);
    } else {
      target.update(before, after);
    }
  }

  private List<Object> keyOf(GraphEvent row) {
    List<Object> key = new ArrayList<>(table.keyColumns());
    for (int column = 0; column < table.keyColumns(); column++) {
      key.add(fields.value(row, column));
    }
    return key;
  }
}
