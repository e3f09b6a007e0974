import dev.linchpin.core.Analysis;
import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.Engine;
import dev.linchpin.core.EventType;
import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.Linchpin;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.Question;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Three uses of Linchpin in one Flink job. Each has a uid of its own. */
public class FlinkTour {
  public static void main(String[] args) throws Exception {
    StreamExecutionEnvironment env =
        StreamExecutionEnvironment.getExecutionEnvironment(
            Configuration.fromMap(
                Map.of(
                    "parallelism.default", "1",
                    "pipeline.generic-types", "false",
                    "jobmanager.bind-host", "127.0.0.1",
                    "taskmanager.bind-host", "127.0.0.1",
                    "rest.bind-address", "127.0.0.1")));

    List<String> lines = new ArrayList<>();
    var events = friends(env).union(circuits(env), payments(env)).executeAndCollect();
    events.forEachRemaining(event -> lines.add(describe(event)));
    events.close();
    lines.stream().sorted().forEach(System.out::println);
  }

  /** Count windows, a graph to start from, and questions. */
  static DataStream<LinchpinEvent> friends(StreamExecutionEnvironment env) {
    DataStream<EdgeChange> initial = env.fromData(EdgeChange.add("a", "b"));
    DataStream<EdgeChange> changes =
        env.fromData(
            EdgeChange.add("b", "c"),
            EdgeChange.addVertex("d"),
            EdgeChange.removeVertex("d"),
            EdgeChange.remove("b", "d"));
    DataStream<Question> questions =
        env.fromData(
            Question.connected("a", "c").withId("connected").afterWindow(1),
            Question.path("a", "c").withId("path").atEnd(),
            Question.whatIfVertices(List.of("b"), 10).withRoot("c").withId("outage").atEnd(),
            Question.sameScc("a", "c").withId("scc").atEnd());
    return Linchpin.builder()
        .setUid("friends")
        .setCountWindow(4)
        .setEventTypes(EventType.CUT_VERTEX_ADDED)
        .setInitial(initial)
        .setThreads(2)
        .setMemoryBudget(MemorySize.ofMebiBytes(64))
        .setEngine(Engine.AUTO)
        .setBlockEngine(BlockEngine.AUTO)
        .build()
        .analyze(changes, questions);
  }

  /** Event-time windows, edge ids, and a graph with a name. */
  static DataStream<LinchpinEvent> circuits(StreamExecutionEnvironment env) {
    DataStream<EdgeChange> changes =
        env.fromData(
                EdgeChange.add("north", "south").withEdgeId("c1").withTime(1_000),
                EdgeChange.add("north", "south").withEdgeId("c2").withTime(2_000),
                EdgeChange.removeEdge("c1").withTime(61_000),
                EdgeChange.add("south", "east").withTime(62_000)) // It lacks an id.
            .map(change -> change.withGraph("circuits"));
    return Linchpin.builder()
        .setUid("circuits")
        .setEventTimeWindow(Duration.ofMinutes(1))
        .setEventTypes(EventType.BRIDGE_ADDED)
        .setEdgeIds(true)
        .setParallelEdges(true)
        .setMaxDegree(100)
        .setApplyLateChanges(false)
        .setReorderLimit(Duration.ofDays(1))
        .build()
        .analyze(changes);
  }

  /** Directions, weights, expiry and shards. */
  static DataStream<LinchpinEvent> payments(StreamExecutionEnvironment env) {
    DataStream<EdgeChange> changes =
        env.fromData(
                EdgeChange.add("acme", "birch").withWeight(20).withTime(1_000),
                EdgeChange.add("birch", "acme").withWeight(15).withTime(2_000))
            .map(change -> change.withGraph("payments"));
    DataStream<Question> questions =
        env.fromData(
            Question.sameScc("acme", "birch").withId("ring").withGraph("payments").atEnd());
    return Linchpin.builder()
        .setUid("payments")
        .setEventTimeWindow(Duration.ofDays(1))
        .setAnalyses(Analysis.SCC, Analysis.FOREST)
        .setEventTypes(EventType.FOREST_EDGE_ADDED)
        .setDirected(true)
        .setEdgeTtl(Duration.ofDays(30))
        .setDropIsolated(true)
        .setShards(3)
        .build()
        .analyze(changes, questions);
  }

  static String describe(LinchpinEvent event) {
    if (event instanceof LinchpinEvent.Changed changed) {
      return "%s %s: %s".formatted(changed.graph(), changed.window(), changed.event());
    } else if (event instanceof LinchpinEvent.WindowClosed closed) {
      return "%s %s: closed, changes=%s edges=%s start=%s end=%s"
          .formatted(
              closed.graph(),
              closed.window(),
              closed.changes(),
              closed.summary().edges(),
              closed.start(),
              closed.end());
    } else if (event instanceof LinchpinEvent.Answer answer) {
      return "%s %s: question %s: %s"
          .formatted(
              answer.graph(),
              answer.window(),
              answer.question().id(),
              answer.error() == null ? answer.value() : answer.error());
    } else if (event instanceof LinchpinEvent.Rejected rejected) {
      return "rejected: " + rejected.reason();
    }
    return "a kind that a later release has added";
  }
}
