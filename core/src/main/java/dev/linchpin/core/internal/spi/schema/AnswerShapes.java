package dev.linchpin.core.internal.spi.schema;

import dev.linchpin.core.Component;
import dev.linchpin.core.GraphEvent.Part;
import dev.linchpin.core.Outage;
import dev.linchpin.core.Separator;
import dev.linchpin.core.Summary;
import dev.linchpin.core.WeakSpot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The fields of the records that stand within events and answers. */
public final class AnswerShapes {
  private static final Map<Class<?>, Shape<?>> BY_TYPE =
      Stream.<Shape<?>>of(
              Shape.of(
                  Part.class,
                  List.of(new Field<>("id", Part::id), new Field<>("size", Part::size))),
              Shape.of(
                  Component.class,
                  List.of(
                      new Field<>("id", Component::id),
                      new Field<>("size", Component::size),
                      new Field<>("members", Component::members))),
              Shape.of(
                  Outage.class,
                  List.of(
                      new Field<>("cut_off", Outage::cutOff),
                      new Field<>("members", Outage::members))),
              new Shape<>(Separator.class, AnswerShapes::fieldsOf),
              new Shape<>(WeakSpot.class, AnswerShapes::ofWeakSpot),
              new Shape<>(Summary.class, AnswerShapes::ofSummary))
          .collect(Collectors.toMap(Shape::type, shape -> shape));

  private AnswerShapes() {}

  /** The shape of one of those records. */
  public static Shape<?> of(Object value) {
    return Objects.requireNonNull(BY_TYPE.get(value.getClass()), value::toString);
  }

  private static <T> List<Field<T>> fieldsOf(Separator separator) {
    List<String> vertices = separator.vertices();
    return separator.isBridge()
        ? List.of(
            field("kind", "bridge"),
            field("source", vertices.get(0)),
            field("target", vertices.get(1)))
        : List.of(field("kind", "cut_vertex"), field("vertex", vertices.get(0)));
  }

  /** The separator's fields stand among the spot's own. */
  private static List<Field<WeakSpot>> ofWeakSpot(WeakSpot spot) {
    List<Field<WeakSpot>> fields = new ArrayList<>(fieldsOf(spot.separator()));
    fields.add(field("cut_off", spot.cutOff()));
    fields.add(field("sides", spot.sides()));
    return fields;
  }

  private static List<Field<Summary>> ofSummary(Summary summary) {
    return summary.named().stream()
        .<Field<Summary>>map(count -> field(count.name(), count.value()))
        .toList();
  }

  private static <T> Field<T> field(String name, Object value) {
    return new Field<>(name, unused -> value);
  }
}
