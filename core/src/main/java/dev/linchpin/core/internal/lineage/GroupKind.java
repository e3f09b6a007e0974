package dev.linchpin.core.internal.lineage;

import dev.linchpin.core.EventType;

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
}
