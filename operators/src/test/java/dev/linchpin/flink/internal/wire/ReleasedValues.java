package dev.linchpin.flink.internal.wire;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Component;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.Op;
import dev.linchpin.core.Separator;
import dev.linchpin.core.Summary;
import dev.linchpin.core.WeakSpot;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.Origins;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * A value of every kind that release 0.1.0 has, in the order of the lines in {@code format-1/}.
 * Neighbouring fields differ, so that swapping two of them shows.
 */
final class ReleasedValues {
  private static final String ODD = "zo\u00eb \ud83d\ude00\ud800\u0000";
  private static final long TIME = 1_700_000_000_123L;
  private static final long ID = 5_000_000_000L;
  static final Summary SUMMARY = new Summary(1, ID, 3, 4, 5, 6, 7, 8, 9, 10, -11.5, null);

  private ReleasedValues() {}

  static List<EdgeChange> changes() {
    return List.of(
        EdgeChange.add(1, -2),
        EdgeChange.add(ODD, "").withWeight(-0.5).withTime(TIME).withGraph("berlin"),
        EdgeChange.remove("ana", "x".repeat(130)).withTime(-1),
        EdgeChange.addVertex("007"),
        EdgeChange.removeVertex("7").withGraph(ODD));
  }

  static List<Question> questions() {
    return List.of(
        Question.connected("ana", ODD).withId("request-17").withGraph("berlin").afterWindow(3),
        Question.biconnected("1", "2").atEnd(),
        Question.sameScc("3", "4"),
        Question.isBridge("5", "6"),
        Question.isCutVertex("007"),
        Question.component("ben", 2),
        Question.summary(),
        Question.weakSpots(5),
        Question.separators("ana", "dana"));
  }

  static List<LinchpinEvent> events() {
    List<LinchpinEvent> events = new ArrayList<>();
    graphEvents().forEach(event -> events.add(new LinchpinEvent.Changed("g", 12, event)));
    events.add(new LinchpinEvent.WindowClosed("g", 12, 13, null, null, SUMMARY));
    events.add(
        new LinchpinEvent.WindowClosed(
            ODD, 0, ID, Instant.ofEpochMilli(-7), Instant.ofEpochMilli(TIME), SUMMARY));
    events.add(new LinchpinEvent.Rejected("g", "late", "in.csv:3", ODD));

    Separator cutVertex = new Separator(List.of("ben"));
    Separator bridge = new Separator(List.of("ben", "cleo"));
    List<Object> answers =
        List.of(
            true,
            false,
            true,
            false,
            true,
            new Component(ID, 3, List.of("ana", "ben")),
            SUMMARY,
            List.of(
                new WeakSpot(cutVertex, 3, List.of(4, 2, 1)),
                new WeakSpot(bridge, 2, List.of(6, 2))),
            List.of(cutVertex, bridge));
    for (int i = 0; i < answers.size(); i++) {
      events.add(new LinchpinEvent.Answer(questions().get(i), 12, answers.get(i), null));
    }
    events.add(new LinchpinEvent.Answer(Question.separators("a", "b"), 0, List.of(), null));
    events.add(new LinchpinEvent.Answer(Question.summary(), -1, null, "no closed window"));
    return events;
  }

  static List<Inbound> messages() {
    ChangeColumns numbers = new ChangeColumns();
    numbers.append(Op.ADD, 1, -2, 1, NO_TIME);
    numbers.append(Op.REMOVE, Long.MAX_VALUE, Long.MIN_VALUE, 1, NO_TIME);

    ChangeColumns mixed = new ChangeColumns();
    mixed.append(Op.ADD, "zo\u00eb", "7", -0.5, TIME);
    mixed.append(Op.REMOVE, 7, 300, 1, TIME - 9);
    mixed.append(Op.ADD_VERTEX, "007", "007", 1, NO_TIME);
    mixed.append(Op.REMOVE_VERTEX, ID, ID, 1, TIME);
    mixed.setExpireBefore(TIME - 1000);
    Origins origins = new Origins();
    origins.add("friends-0@", 41);
    origins.add("friends-0@", ID);
    origins.add("friends-1@", 0);
    origins.add("standard input", Origins.NO_NUMBER);

    return List.of(
        new Inbound.Changes("g", numbers, /* initial= */ true, null),
        new Inbound.Changes(ODD, mixed, /* initial= */ false, origins),
        new Inbound.Rejection("the target is missing", "in.csv:3", ODD),
        new Inbound.Skipped(ID),
        new Inbound.Ask(questions().get(0)),
        new Inbound.LastTime("17", TIME));
  }

  private static List<GraphEvent> graphEvents() {
    List<GraphEvent.Part> parts = List.of(new GraphEvent.Part(ID, 4), new GraphEvent.Part(2, 3));
    List<GraphEvent> events = new ArrayList<>();
    for (String group : List.of("COMPONENT", "BLOCK", "SCC")) {
      events.add(new GraphEvent.Group(EventType.valueOf(group + "_CREATED"), 1, 5, List.of()));
      events.add(new GraphEvent.Group(EventType.valueOf(group + "_REMOVED"), 2, 6, List.of()));
      events.add(new GraphEvent.Group(EventType.valueOf(group + "_MERGED"), ID, 7, parts));
      events.add(new GraphEvent.Group(EventType.valueOf(group + "_SPLIT"), ID, 8, parts));
    }
    events.addAll(
        List.of(
            new GraphEvent.Assignment(EventType.COMPONENT_ASSIGNED, ODD, ID, 2L),
            new GraphEvent.Assignment(EventType.COMPONENT_ASSIGNED, "new", 1L, null),
            new GraphEvent.Assignment(EventType.SCC_ASSIGNED, "gone", null, 3L),
            new GraphEvent.Membership(EventType.BLOCK_JOINED, "ana", ID),
            new GraphEvent.Membership(EventType.BLOCK_LEFT, "ben", 4),
            new GraphEvent.Bridge(EventType.BRIDGE_ADDED, "ana", "ben"),
            new GraphEvent.Bridge(EventType.BRIDGE_REMOVED, "7", "007"),
            new GraphEvent.CutVertex(EventType.CUT_VERTEX_ADDED, "ana"),
            new GraphEvent.CutVertex(EventType.CUT_VERTEX_REMOVED, "ben"),
            new GraphEvent.ForestEdge(EventType.FOREST_EDGE_ADDED, "ana", "ben", 0.25),
            new GraphEvent.ForestEdge(EventType.FOREST_EDGE_REMOVED, "1", "2", -3)));
    return events;
  }
}
