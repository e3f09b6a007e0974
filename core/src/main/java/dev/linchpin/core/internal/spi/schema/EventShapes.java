package dev.linchpin.core.internal.spi.schema;

import static dev.linchpin.core.internal.spi.schema.FieldType.DECIMAL;
import static dev.linchpin.core.internal.spi.schema.FieldType.INT;
import static dev.linchpin.core.internal.spi.schema.FieldType.LONG;
import static dev.linchpin.core.internal.spi.schema.FieldType.OPTIONAL_LONG;
import static dev.linchpin.core.internal.spi.schema.FieldType.TEXT;
import static dev.linchpin.core.internal.spi.schema.FieldType.listOf;

import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.GraphEvent.Assignment;
import dev.linchpin.core.GraphEvent.Bridge;
import dev.linchpin.core.GraphEvent.CutVertex;
import dev.linchpin.core.GraphEvent.ForestEdge;
import dev.linchpin.core.GraphEvent.Group;
import dev.linchpin.core.GraphEvent.Membership;
import dev.linchpin.core.GraphEvent.Part;
import java.util.List;

/** The fields that follow the type, for each record of {@code GraphEvent}. */
public final class EventShapes {
  private static final Shape<Part> PART =
      Shape.of(
          Part.class,
          Part::new,
          new Field<>("id", LONG, Part::id),
          new Field<>("size", INT, Part::size));

  private EventShapes() {}

  /** A group and, in a field of this name, its parts if it has any. */
  public static Shape<Group> group(EventType type, String partsName) {
    Shape<Group> shape =
        Shape.of(
            Group.class,
            (id, size, parts) -> new Group(type, id, size, parts),
            new Field<>("id", LONG, Group::id),
            new Field<>("size", INT, Group::size),
            new Field<>(partsName, listOf(FieldType.of(PART)), Group::parts));
    List<Field<Group, ?>> withoutParts = List.of(shape.field("id"), shape.field("size"));
    return shape.shownAs(group -> group.parts().isEmpty() ? withoutParts : shape.stored());
  }

  /** A vertex and the ids of its group, either of which may be null. */
  public static Shape<Assignment> assignment(EventType type) {
    return Shape.of(
        Assignment.class,
        (vertex, id, previous) -> new Assignment(type, vertex, id, previous),
        new Field<>("vertex", TEXT, Assignment::vertex),
        new Field<>("id", OPTIONAL_LONG, Assignment::id),
        new Field<>("previous", OPTIONAL_LONG, Assignment::previous));
  }

  /** A vertex and one of its blocks. */
  public static Shape<Membership> membership(EventType type) {
    return Shape.of(
        Membership.class,
        (vertex, id) -> new Membership(type, vertex, id),
        new Field<>("vertex", TEXT, Membership::vertex),
        new Field<>("id", LONG, Membership::id));
  }

  /** The two ends of an edge. */
  public static Shape<Bridge> bridge(EventType type) {
    return Shape.of(
        Bridge.class,
        (source, target) -> new Bridge(type, source, target),
        new Field<>("source", TEXT, Bridge::source),
        new Field<>("target", TEXT, Bridge::target));
  }

  /** A vertex alone. */
  public static Shape<CutVertex> cutVertex(EventType type) {
    return Shape.of(
        CutVertex.class,
        vertex -> new CutVertex(type, vertex),
        new Field<>("vertex", TEXT, CutVertex::vertex));
  }

  /** A hub alone. */
  public static Shape<GraphEvent.Hub> hub(EventType type) {
    return Shape.of(
        GraphEvent.Hub.class,
        vertex -> new GraphEvent.Hub(type, vertex),
        new Field<>("vertex", TEXT, GraphEvent.Hub::vertex));
  }

  /** The two ends of an edge, and its weight. */
  public static Shape<ForestEdge> forestEdge(EventType type) {
    return Shape.of(
        ForestEdge.class,
        (source, target, weight) -> new ForestEdge(type, source, target, weight),
        new Field<>("source", TEXT, ForestEdge::source),
        new Field<>("target", TEXT, ForestEdge::target),
        new Field<>("weight", DECIMAL, ForestEdge::weight));
  }
}
