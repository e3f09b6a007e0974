package dev.linchpin.core.internal.groups;

import dev.linchpin.core.EventType;

/** The event types of one kind of group; {@code joined} is that of a vertex that gets its id. */
public record GroupKind(
    EventType created, EventType removed, EventType merged, EventType split, EventType joined) {
  public static final GroupKind COMPONENT =
      new GroupKind(
          EventType.COMPONENT_CREATED,
          EventType.COMPONENT_REMOVED,
          EventType.COMPONENT_MERGED,
          EventType.COMPONENT_SPLIT,
          EventType.COMPONENT_ASSIGNED);
  public static final GroupKind BLOCK =
      new GroupKind(
          EventType.BLOCK_CREATED,
          EventType.BLOCK_REMOVED,
          EventType.BLOCK_MERGED,
          EventType.BLOCK_SPLIT,
          EventType.BLOCK_JOINED);
  public static final GroupKind SCC =
      new GroupKind(
          EventType.SCC_CREATED,
          EventType.SCC_REMOVED,
          EventType.SCC_MERGED,
          EventType.SCC_SPLIT,
          EventType.SCC_ASSIGNED);
  public static final GroupKind TWO_EDGE =
      new GroupKind(
          EventType.TWO_EDGE_CREATED,
          EventType.TWO_EDGE_REMOVED,
          EventType.TWO_EDGE_MERGED,
          EventType.TWO_EDGE_SPLIT,
          EventType.TWO_EDGE_ASSIGNED);
}
