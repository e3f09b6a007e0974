package dev.linchpin.core;

/** The kinds of {@link GraphEvent}. Later releases may add more. */
public enum EventType {
  COMPONENT_CREATED("component.created"),
  COMPONENT_REMOVED("component.removed"),
  COMPONENT_MERGED("component.merged"),
  COMPONENT_SPLIT("component.split"),
  COMPONENT_ASSIGNED("component.assigned"),
  BLOCK_CREATED("block.created"),
  BLOCK_REMOVED("block.removed"),
  BLOCK_MERGED("block.merged"),
  BLOCK_SPLIT("block.split"),
  BLOCK_JOINED("block.joined"),
  BLOCK_LEFT("block.left"),
  BRIDGE_ADDED("bridge.added"),
  BRIDGE_REMOVED("bridge.removed"),
  CUT_VERTEX_ADDED("cut_vertex.added"),
  CUT_VERTEX_REMOVED("cut_vertex.removed"),
  SCC_CREATED("scc.created"),
  SCC_REMOVED("scc.removed"),
  SCC_MERGED("scc.merged"),
  SCC_SPLIT("scc.split"),
  SCC_ASSIGNED("scc.assigned"),
  FOREST_EDGE_ADDED("forest_edge.added"),
  FOREST_EDGE_REMOVED("forest_edge.removed"),
  TWO_EDGE_CREATED("two_edge.created"),
  TWO_EDGE_REMOVED("two_edge.removed"),
  TWO_EDGE_MERGED("two_edge.merged"),
  TWO_EDGE_SPLIT("two_edge.split"),
  TWO_EDGE_ASSIGNED("two_edge.assigned"),
  HUB_ADDED("hub.added"),
  HUB_REMOVED("hub.removed");

  private final String jsonName;

  EventType(String jsonName) {
    this.jsonName = jsonName;
  }

  /** The {@code type} field of the event as JSON, such as {@code component.split}. */
  public String jsonName() {
    return jsonName;
  }
}
