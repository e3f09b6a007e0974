package dev.linchpin.core.internal.groups;

import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.spi.schema.EventShapes;
import dev.linchpin.core.internal.spi.schema.Shape;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The lineage events of one kind of group. */
public record GroupKind(EventType created, EventType removed, EventType merged, EventType split) {
  public static final GroupKind COMPONENT =
      new GroupKind(
          EventType.COMPONENT_CREATED,
          EventType.COMPONENT_REMOVED,
          EventType.COMPONENT_MERGED,
          EventType.COMPONENT_SPLIT);

  public static final GroupKind BLOCK =
      new GroupKind(
          EventType.BLOCK_CREATED,
          EventType.BLOCK_REMOVED,
          EventType.BLOCK_MERGED,
          EventType.BLOCK_SPLIT);

  public static final GroupKind SCC =
      new GroupKind(
          EventType.SCC_CREATED, EventType.SCC_REMOVED, EventType.SCC_MERGED, EventType.SCC_SPLIT);
  public static final GroupKind TWO_EDGE =
      new GroupKind(
          EventType.TWO_EDGE_CREATED,
          EventType.TWO_EDGE_REMOVED,
          EventType.TWO_EDGE_MERGED,
          EventType.TWO_EDGE_SPLIT);

  /** The fields of these four types, in a new map for the caller to add its others to. */
  public Map<EventType, Shape<? extends GraphEvent>> shapes() {
    Map<EventType, Shape<? extends GraphEvent>> shapes = new EnumMap<>(EventType.class);
    for (EventType type : List.of(created, removed, merged, split)) {
      shapes.put(type, EventShapes.group(type == merged ? "from" : "into"));
    }
    return shapes;
  }
}
