package dev.linchpin.core.internal.spi.schema;

import static dev.linchpin.core.internal.spi.schema.FieldType.INT;
import static dev.linchpin.core.internal.spi.schema.FieldType.LONG;
import static dev.linchpin.core.internal.spi.schema.FieldType.TEXT;
import static dev.linchpin.core.internal.spi.schema.FieldType.listOf;

import dev.linchpin.core.Component;
import dev.linchpin.core.Outage;
import dev.linchpin.core.Separator;
import dev.linchpin.core.WeakSpot;
import java.util.ArrayList;
import java.util.List;

/** The fields of the records that questions are answered with. */
public final class AnswerShapes {
  public static final Shape<Component> COMPONENT =
      Shape.of(
          Component.class,
          Component::new,
          new Field<>("id", LONG, Component::id),
          new Field<>("size", INT, Component::size),
          new Field<>("members", listOf(TEXT), Component::members));

  public static final Shape<Separator> SEPARATOR =
      Shape.of(
              Separator.class,
              Separator::new,
              new Field<>("vertices", listOf(TEXT), Separator::vertices))
          .shownAs(
              separator ->
                  separator.isBridge()
                      ? List.of(kind("bridge"), vertex("source", 0), vertex("target", 1))
                      : List.of(kind("cut_vertex"), vertex("vertex", 0)));

  public static final Shape<Outage> OUTAGE =
      Shape.of(
          Outage.class,
          Outage::new,
          new Field<>("cut_off", INT, Outage::cutOff),
          new Field<>("members", listOf(TEXT), Outage::members));
  public static final Shape<WeakSpot> WEAK_SPOT = weakSpot();

  private AnswerShapes() {}

  /** In JSON, the separator's fields stand among the spot's own. */
  private static Shape<WeakSpot> weakSpot() {
    Shape<WeakSpot> shape =
        Shape.of(
            WeakSpot.class,
            WeakSpot::new,
            new Field<>("separator", FieldType.of(SEPARATOR), WeakSpot::separator),
            new Field<>("cut_off", INT, WeakSpot::cutOff),
            new Field<>("sides", listOf(INT), WeakSpot::sides));
    return shape.shownAs(
        spot -> {
          List<Field<WeakSpot, ?>> fields = new ArrayList<>();
          for (Field<Separator, ?> field : SEPARATOR.shown().apply(spot.separator())) {
            fields.add(field.within(WeakSpot::separator));
          }
          fields.addAll(shape.stored().subList(1, shape.stored().size()));
          return fields;
        });
  }

  private static Field<Separator, String> kind(String word) {
    return new Field<>("kind", TEXT, separator -> word);
  }

  private static Field<Separator, String> vertex(String name, int index) {
    return new Field<>(name, TEXT, separator -> separator.vertices().get(index));
  }
}
