package dev.linchpin.core;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One difference between the graph before a batch and after it. A <em>group</em> is a block, or a
 * connected, strongly connected or 2-edge-connected component; sizes count vertices.
 */
public interface GraphEvent {
  /** What happened, which also says which record this is. */
  EventType type();

  /**
   * A group was created, removed, merged or split.
   *
   * @param size after the batch for created and merged; before it for removed and split
   * @param parts the groups merged from or split into, largest first; otherwise empty
   */
  record Group(EventType type, long id, int size, List<Part> parts) implements GraphEvent {}

  /** One side of a merge or a split. */
  record Part(long id, int size) {}

  /**
   * A vertex's connected, strongly connected or 2-edge-connected component has another id.
   *
   * @param id null if the vertex was removed
   * @param previous null if the vertex is new
   */
  record Assignment(EventType type, String vertex, @Nullable Long id, @Nullable Long previous)
      implements GraphEvent {}

  /** A vertex joined or left a block. */
  record Membership(EventType type, String vertex, long id) implements GraphEvent {}

  /** An edge became a bridge, or stopped being one. */
  record Bridge(EventType type, String source, String target) implements GraphEvent {}

  /** A vertex became a cut vertex, or stopped being one. */
  record CutVertex(EventType type, String vertex) implements GraphEvent {}

  /** A vertex came to have more neighbours than the graph's limit, or ceased to. */
  record Hub(EventType type, String vertex) implements GraphEvent {}

  /** An edge entered or left the minimum spanning forest. */
  record ForestEdge(EventType type, String source, String target, double weight)
      implements GraphEvent {}
}
