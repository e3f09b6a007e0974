package dev.linchpin.flink.internal.wire;

import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** The fields of a {@link GraphEvent}. Its type goes by name, so that types can be added. */
final class GraphEventFields {
  private GraphEventFields() {}

  static void write(GraphEvent event, DataOutputView out) throws IOException {
    Fields.writeText(event.type().name(), out);
    if (event instanceof GraphEvent.Group group) {
      out.writeLong(group.id());
      out.writeInt(group.size());
      Fields.writeList(group.parts(), out, GraphEventFields::writePart);
    } else if (event instanceof GraphEvent.Assignment assignment) {
      Fields.writeText(assignment.vertex(), out);
      Fields.writeOptional(assignment.id(), out, (id, to) -> to.writeLong(id));
      Fields.writeOptional(assignment.previous(), out, (id, to) -> to.writeLong(id));
    } else if (event instanceof GraphEvent.Membership membership) {
      Fields.writeText(membership.vertex(), out);
      out.writeLong(membership.id());
    } else if (event instanceof GraphEvent.Bridge bridge) {
      Fields.writeText(bridge.source(), out);
      Fields.writeText(bridge.target(), out);
    } else if (event instanceof GraphEvent.CutVertex cut) {
      Fields.writeText(cut.vertex(), out);
    } else {
      GraphEvent.ForestEdge edge = (GraphEvent.ForestEdge) event;
      Fields.writeText(edge.source(), out);
      Fields.writeText(edge.target(), out);
      out.writeDouble(edge.weight());
    }
  }

  static GraphEvent read(DataInputView in) throws IOException {
    EventType type = EventType.valueOf(Fields.readText(in));
    return switch (type) {
      case COMPONENT_ASSIGNED, SCC_ASSIGNED ->
          new GraphEvent.Assignment(
              type,
              Fields.readText(in),
              Fields.readOptional(in, DataInputView::readLong),
              Fields.readOptional(in, DataInputView::readLong));
      case BLOCK_JOINED, BLOCK_LEFT ->
          new GraphEvent.Membership(type, Fields.readText(in), in.readLong());
      case BRIDGE_ADDED, BRIDGE_REMOVED ->
          new GraphEvent.Bridge(type, Fields.readText(in), Fields.readText(in));
      case CUT_VERTEX_ADDED, CUT_VERTEX_REMOVED ->
          new GraphEvent.CutVertex(type, Fields.readText(in));
      case FOREST_EDGE_ADDED, FOREST_EDGE_REMOVED ->
          new GraphEvent.ForestEdge(
              type, Fields.readText(in), Fields.readText(in), in.readDouble());
      default ->
          new GraphEvent.Group(
              type,
              in.readLong(),
              in.readInt(),
              Fields.readList(in, from -> new GraphEvent.Part(from.readLong(), from.readInt())));
    };
  }

  private static void writePart(GraphEvent.Part part, DataOutputView out) throws IOException {
    out.writeLong(part.id());
    out.writeInt(part.size());
  }
}
