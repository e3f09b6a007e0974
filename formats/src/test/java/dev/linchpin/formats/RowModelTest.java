package dev.linchpin.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.formats.testkit.AppliedGraphs;
import dev.linchpin.formats.testkit.Flags;
import dev.linchpin.formats.testkit.ReadResult;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * Random tables with scores, ids, spans and placeholders go from text to a graph that is restored
 * now and then. After each window it must be the graph of the rows that a plain list says are live.
 */
class RowModelTest {
  private static final int WINDOW = 5;
  private static final int TIMES = 60;
  private static final long NEVER = Long.MAX_VALUE;

  private record Line(
      String op,
      String id,
      String source,
      String target,
      int weight,
      int score,
      long time,
      long until) {}

  private enum Form {
    CSV,
    JSON,
    TOPIC
  }

  /** What one seed chose. */
  private record Setup(
      boolean ids,
      boolean spans,
      boolean where,
      boolean spaces,
      boolean ignores,
      boolean directed,
      boolean parallel,
      int ttl) {}

  @Property(tries = 100)
  void theGraphIsThatOfTheLiveRows(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    boolean ids = random.nextBoolean();
    Setup setup =
        new Setup(
            ids,
            !ids || random.nextBoolean(),
            random.nextBoolean(),
            random.nextInt(4) == 0,
            random.nextBoolean(),
            random.nextBoolean(),
            random.nextBoolean(),
            random.nextInt(3) == 0 ? 12 : 0);
    List<Line> lines = lines(random, setup);
    ReadResult read = read(lines, Form.values()[random.nextInt(3)], setup);
    assertThat(read.rejections).isEmpty();

    DynamicGraph.Builder builder = builder(setup).edgeIds(ids).expiry(setup.ttl() > 0);
    DynamicGraph graph = builder.build();
    Table table = new Table(setup);
    for (long end = WINDOW; end <= 2 * TIMES; end += WINDOW) {
      ChangeBatch batch = AppliedGraphs.between(read.columns.get("default"), end - WINDOW, end);
      graph.apply(setup.ttl() > 0 ? batch.expireBefore(end - setup.ttl()) : batch);
      table.advance(lines, end);
      assertThat(AppliedGraphs.structure(graph))
          .as("seed %d, %s, time %d", seed, setup, end)
          .isEqualTo(table.structure());
      if (random.nextInt(3) == 0) {
        ByteArrayOutputStream snapshot = new ByteArrayOutputStream();
        graph.writeSnapshot(snapshot);
        graph = builder.restore(new ByteArrayInputStream(snapshot.toByteArray()));
      }
    }
  }

  /** The rows that still count. */
  private static final class Table {
    private final Setup setup;
    private final List<Line> live = new ArrayList<>();
    private final Set<String> vertices = new HashSet<>();
    private final Map<Object, Long> renewed = new HashMap<>();

    Table(Setup setup) {
      this.setup = setup;
    }

    void advance(List<Line> lines, long end) {
      for (long time = end - WINDOW; time < end; time++) {
        long now = time;
        live.removeIf(row -> row.until() <= now);
        lines.stream().filter(line -> line.time() == now).forEach(this::apply);
      }
      live.removeIf(row -> row.until() < end);
      live.removeIf(row -> setup.ttl() > 0 && lastAdd(row) < end - setup.ttl());
    }

    List<Object> structure() {
      ChangeBatch batch = new ChangeBatch();
      vertices.forEach(batch::addVertex);
      // The last add gives the weight.
      live.stream()
          .sorted(Comparator.comparingInt(Line::weight).reversed())
          .forEach(row -> batch.add(row.source(), row.target(), row.weight()));
      DynamicGraph graph = builder(setup).build();
      graph.apply(batch);
      return AppliedGraphs.structure(graph);
    }

    private void apply(Line line) {
      String source = name(line.source(), "l:");
      String target = name(line.target(), "r:");
      if (line.op().equals("remove_vertex")) {
        vertices.remove(source);
        live.removeIf(row -> row.source().equals(source) || row.target().equals(source));
        return;
      }
      live.removeIf(row -> setup.ids() && row.id().equals(line.id()));
      if (line.op().equals("add") && (!setup.where() || line.score() >= 30)) {
        Stream.of(source, target).filter(Objects::nonNull).forEach(vertices::add);
        if (source != null && target != null && !source.equals(target)) {
          live.add(
              new Line(
                  "add", line.id(), source, target, line.weight(), 0, line.time(), line.until()));
          renewed.put(ends(source, target), line.time());
        }
      }
    }

    /** An id expires by itself; rows with none, with their edge. */
    private long lastAdd(Line row) {
      return setup.ids() ? row.time() : renewed.get(ends(row.source(), row.target()));
    }

    private Object ends(String source, String target) {
      return setup.directed() ? List.of(source, target) : Set.of(source, target);
    }

    private String name(String id, String space) {
      return setup.ignores() && id.equals("0") ? null : setup.spaces() ? space + id : id;
    }
  }

  private static DynamicGraph.Builder builder(Setup setup) {
    return DynamicGraph.builder()
        .analyses(Analysis.COMPONENTS, Analysis.BICONNECTIVITY, Analysis.FOREST)
        .directed(setup.directed())
        .parallelEdges(setup.parallel());
  }

  /** In no order. A row that has an end has an id of its own; with no ids, lasting rows weigh 5. */
  private static List<Line> lines(Random random, Setup setup) {
    List<Line> lines =
        new ArrayList<>(List.of(new Line("add", "first", "1", "2", 5, 99, 0, NEVER)));
    int vertices = 3 + random.nextInt(10);
    for (int i = 0; i < 120; i++) {
      int kind = random.nextInt(20);
      String op = kind == 0 ? "remove_vertex" : kind < 6 && setup.ids() ? "remove" : "add";
      long time = random.nextInt(TIMES);
      long until =
          op.equals("add") && setup.spans() && random.nextInt(8) > 0
              ? time + random.nextInt(20)
              : NEVER;
      lines.add(
          new Line(
              op,
              op.equals("remove_vertex") ? "" : until == NEVER ? "c" + random.nextInt(20) : "s" + i,
              op.equals("remove") ? "" : Integer.toString(random.nextInt(vertices)),
              op.equals("add") ? Integer.toString(random.nextInt(vertices)) : "",
              until == NEVER && !setup.ids() ? 5 : random.nextInt(9),
              random.nextInt(100),
              time,
              until));
    }
    return lines;
  }

  private static ReadResult read(List<Line> lines, Form form, Setup setup) throws IOException {
    List<String> names =
        List.of("op", "id", "source", "target", "weight", "score", "time", "until");
    String flags =
        "timed; time-unit ms"
            + (setup.ids() ? "; fields edge=id" : "")
            + (setup.where() ? "; where score>=0.3" : "")
            + (setup.spaces() ? "; id-spaces l,r" : "")
            + (setup.ignores() ? "; ignore-ids 0" : "")
            + (setup.directed() ? "; directed" : "");
    List<String> records = new ArrayList<>();
    for (Line line : lines) {
      List<String> values =
          List.of(
              line.op(),
              line.id(),
              line.source(),
              line.target(),
              "" + line.weight(),
              line.op().equals("add") ? "" + line.score() / 100.0 : "",
              "" + line.time(),
              line.until() == NEVER ? "" : "" + line.until());
      records.add(
          form != Form.JSON
              ? String.join(",", values)
              : IntStream.range(0, names.size())
                  .filter(i -> !values.get(i).isEmpty())
                  .mapToObj(i -> "\"%s\":\"%s\"".formatted(names.get(i), values.get(i)))
                  .collect(Collectors.joining(",", "{", "}")));
    }
    if (form != Form.TOPIC) {
      String header = form == Form.CSV ? String.join(",", names) + "\n" : "";
      return ReadResult.of(header + String.join("\n", records), Flags.of(flags));
    }
    String columns =
        "; columns op,%s,source,target,weight,%s,time,until"
            .formatted(setup.ids() ? "id" : "_", setup.where() ? "score" : "_");
    return ReadResult.values(Flags.of(flags + columns), 0, records);
  }
}
