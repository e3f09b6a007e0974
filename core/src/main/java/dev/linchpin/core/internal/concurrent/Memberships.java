package dev.linchpin.core.internal.concurrent;

import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.GraphListener;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.schema.FixedListener;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Each vertex's group ids, for one writer at a time and any number of wait-free readers.
 *
 * <p>Before the writer touches the table, it hangs the values it will overwrite on the current
 * version. A reader picks a version, reads the table, and then looks through what has been
 * overwritten since, which is usually nothing. So it sees that version whole, without a lock or a
 * retry. Old versions are garbage once no reader holds them.
 *
 * <p>An update costs as much as the ids it changes. About 50 bytes a numeric vertex, 130 a text
 * one.
 */
public final class Memberships {
  /** A kind of group. */
  public enum Kind {
    COMPONENT,
    SCC;

    private long of(VertexGroups ids) {
      return this == SCC ? ids.scc() : ids.component();
    }
  }

  /** Both fields are set once, before {@link #upcoming} moves past this version. */
  private static final class Version {
    Map<Object, VertexGroups> overwritten = Map.of();
    Version next = this;
  }

  private final IdTable table = new IdTable();

  // The version that readers see, and the one that the table holds or is being changed into.
  private volatile Version published = new Version();
  private volatile Version upcoming = published;

  /** The key of a text id. That of a numeric id is its {@link Long}. */
  public static Object key(String id) {
    Objects.requireNonNull(id, "a vertex id is null");
    return IdStore.isNumber(id) ? (Object) Long.valueOf(id) : id;
  }

  /** The id of a vertex's group; empty if the vertex is absent. */
  public OptionalLong idOf(Kind kind, Object key) {
    long id = kind.of(read(key, published));
    return id == VertexGroups.NONE ? OptionalLong.empty() : OptionalLong.of(id);
  }

  /** Whether both vertices exist and share a group, at one instant. */
  public boolean together(Kind kind, Object first, Object second) {
    Version version = published;
    long id = kind.of(read(first, version));
    return id != VertexGroups.NONE && id == kind.of(read(second, version));
  }

  /** Runs a window, and publishes at one instant all the assignments it tells its listener of. */
  public void update(Consumer<GraphListener> window) {
    Assignments assignments = new Assignments();
    window.accept(assignments);
    if (!assignments.changed.isEmpty()) {
      publish(assignments.changed);
    }
  }

  private VertexGroups read(Object key, Version version) {
    VertexGroups ids = table.get(key);
    Version last = upcoming;
    for (Version at = version; at != last; at = at.next) {
      VertexGroups before = at.overwritten.get(key);
      if (before != null) {
        return before;
      }
    }
    return ids;
  }

  private void publish(Map<Object, VertexGroups> changed) {
    Map<Object, VertexGroups> overwritten = new HashMap<>(changed);
    overwritten.replaceAll((key, ids) -> table.get(key));
    Version current = published;
    current.overwritten = overwritten;
    current.next = new Version();
    upcoming = current.next;
    changed.forEach(table::put);
    published = current.next;
  }

  private final class Assignments implements FixedListener {
    private final Map<Object, VertexGroups> changed = new HashMap<>();

    @Override
    public boolean wants(EventType type) {
      return type == EventType.COMPONENT_ASSIGNED || type == EventType.SCC_ASSIGNED;
    }

    @Override
    public void onEvent(GraphEvent event) {
      if (event instanceof GraphEvent.Assignment assignment) {
        changed.compute(key(assignment.vertex()), (key, ids) -> assign(key, ids, assignment));
      }
    }

    private VertexGroups assign(
        Object key, @Nullable VertexGroups pending, GraphEvent.Assignment assignment) {
      VertexGroups ids = pending != null ? pending : table.get(key);
      long id = Objects.requireNonNullElse(assignment.id(), VertexGroups.NONE);
      return assignment.type() == EventType.SCC_ASSIGNED
          ? new VertexGroups(ids.component(), id)
          : new VertexGroups(id, ids.scc());
    }
  }
}
