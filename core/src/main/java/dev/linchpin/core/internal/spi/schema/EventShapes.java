package dev.linchpin.core.internal.spi.schema;

import dev.linchpin.core.GraphEvent.Assignment;
import dev.linchpin.core.GraphEvent.Bridge;
import dev.linchpin.core.GraphEvent.CutVertex;
import dev.linchpin.core.GraphEvent.ForestEdge;
import dev.linchpin.core.GraphEvent.Group;
import dev.linchpin.core.GraphEvent.Hub;
import dev.linchpin.core.GraphEvent.Membership;
import java.util.List;

/** The fields that follow the type, for each record of {@code GraphEvent}. */
public final class EventShapes {
  public static final Shape<Assignment> ASSIGNMENT =
      Shape.of(
          Assignment.class,
          List.of(
              new Field<>("vertex", Assignment::vertex),
              new Field<>("id", Assignment::id),
              new Field<>("previous", Assignment::previous)));
  public static final Shape<Membership> MEMBERSHIP =
      Shape.of(
          Membership.class,
          List.of(new Field<>("vertex", Membership::vertex), new Field<>("id", Membership::id)));
  public static final Shape<Bridge> BRIDGE =
      Shape.of(
          Bridge.class,
          List.of(new Field<>("source", Bridge::source), new Field<>("target", Bridge::target)));
  public static final Shape<CutVertex> CUT_VERTEX =
      Shape.of(CutVertex.class, List.of(new Field<>("vertex", CutVertex::vertex)));
  public static final Shape<Hub> HUB =
      Shape.of(Hub.class, List.of(new Field<>("vertex", Hub::vertex)));
  public static final Shape<ForestEdge> FOREST_EDGE =
      Shape.of(
          ForestEdge.class,
          List.of(
              new Field<>("source", ForestEdge::source),
              new Field<>("target", ForestEdge::target),
              new Field<>("weight", ForestEdge::weight)));

  private EventShapes() {}

  /** A group and, in a field of this name, its parts if it has any. */
  public static Shape<Group> group(String partsName) {
    List<Field<Group>> all =
        List.of(
            new Field<>("id", Group::id),
            new Field<>("size", Group::size),
            new Field<>(partsName, Group::parts));
    List<Field<Group>> withoutParts = List.copyOf(all.subList(0, 2));
    return new Shape<>(Group.class, group -> group.parts().isEmpty() ? withoutParts : all);
  }
}
