package dev.linchpin.job.e2e.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.connectors.json.JsonOutput;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.internal.output.EventOutput;
import dev.linchpin.job.demo.FriendStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A stream of several graphs, and the events of an unbroken run on it, from the library alone. */
public record TestStream(List<Row> rows) {
  public record Row(int graph, FriendStream.Change change) {
    public String csv() {
      return change.op() + "," + change.key() + ",g" + graph;
    }

    public String json() {
      return json(1_700_000_000);
    }

    public String json(long time) {
      return "{\"graph\":\"g" + graph + "\"," + change.json(time).substring(1);
    }
  }

  /** The edges are new in each run. Which graph a row belongs to is not, so windows are alike. */
  public static TestStream of(int rows, int graphs, int people) {
    List<FriendStream> streams =
        IntStream.range(0, graphs)
            .mapToObj(graph -> new FriendStream(people, Seeds.of("graph " + graph)))
            .toList();
    return new TestStream(
        new Random(rows)
            .ints(rows, 0, graphs)
            .mapToObj(graph -> new Row(graph, streams.get(graph).next()))
            .toList());
  }

  /** One graph that fills with random edges. A tenth of the changes remove one. */
  public static TestStream dense(int rows, int people) {
    Random random = Seeds.random();
    Supplier<FriendStream.Change> change =
        () ->
            new FriendStream.Change(
                random.nextInt(10) > 0, "p" + random.nextInt(people), "p" + random.nextInt(people));
    return new TestStream(Stream.generate(() -> new Row(0, change.get())).limit(rows).toList());
  }

  public TestStream part(int from, int to) {
    return new TestStream(rows.subList(from, to));
  }

  public void writeTo(Path file) throws IOException {
    Files.write(
        file,
        Stream.concat(Stream.of("op,source,target,graph"), rows.stream().map(Row::csv)).toList());
  }

  /**
   * The events of windows of this many changes.
   *
   * @param ends the rows at which an input ended, which closes the open windows
   */
  public List<String> events(int window, Integer... ends) {
    List<String> lines = new ArrayList<>();
    EventOutput.Writer writer =
        new JsonOutput(JsonOutput.select(List.of()))
            .open(
                chunk -> new String(chunk.f1, StandardCharsets.UTF_8).lines().forEach(lines::add),
                chunk -> {});
    Map<Integer, Graph> graphs = new TreeMap<>();
    for (int i = 0; i < rows.size(); i++) {
      Graph graph = graphs.computeIfAbsent(rows.get(i).graph, Graph::new);
      FriendStream.Change change = rows.get(i).change;
      if (change.add()) {
        graph.open.add(change.first(), change.second());
      } else {
        graph.open.remove(change.first(), change.second());
      }
      if (graph.open.size() == window) {
        graph.closeWindow(writer);
      }
      if (List.of(ends).contains(i + 1)) {
        graphs.values().forEach(each -> each.closeWindow(writer));
      }
    }
    writer.flush();
    return lines;
  }

  /** Each graph's events must match in order; how graphs interleave is not promised. */
  public static void assertSameEvents(List<String> actual, List<String> expected) {
    Map<String, List<String>> got = byGraph(actual);
    Map<String, List<String>> wanted = byGraph(expected);
    assertThat(got.keySet()).isNotEmpty().isEqualTo(wanted.keySet());
    wanted.forEach(
        (graph, lines) -> {
          List<String> own = got.get(graph);
          for (int i = 0; i < Math.min(own.size(), lines.size()); i++) {
            assertThat(own.get(i)).as("event %d of %s", i, graph).isEqualTo(lines.get(i));
          }
          assertThat(own.size()).as("events of %s", graph).isEqualTo(lines.size());
        });
  }

  /** The committed lines of an output folder, its files in name order. */
  public static List<String> committed(Path folder) throws IOException {
    List<String> lines = new ArrayList<>();
    if (Files.isDirectory(folder)) {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.sorted().toList()) {
          if (!file.getFileName().toString().startsWith(".")) {
            lines.addAll(Files.readAllLines(file));
          }
        }
      }
    }
    return lines;
  }

  public static String graphOf(String line) {
    int start = line.indexOf("\"graph\":\"") + "\"graph\":\"".length();
    return line.substring(start, line.indexOf('"', start));
  }

  private static Map<String, List<String>> byGraph(List<String> lines) {
    return lines.stream().collect(Collectors.groupingBy(TestStream::graphOf));
  }

  private static final class Graph {
    final String name;
    final DynamicGraph graph = DynamicGraph.builder().threads(1).build();
    final ChangeBatch open = new ChangeBatch();
    long window;

    Graph(int number) {
      name = "g" + number;
    }

    void closeWindow(EventOutput.Writer writer) {
      int changes = open.size();
      if (changes > 0) {
        writer.beginWindow(name, ++window);
        graph.apply(open, writer);
        writer.closed(
            new LinchpinEvent.WindowClosed(name, window, changes, null, null, graph.summary()));
        open.clear();
      }
    }
  }

  /** The events of the windows after this one. */
  public static List<String> after(int window, List<String> events) {
    return events.stream()
        .filter(
            line -> Integer.parseInt(line.replaceFirst(".*?\"window\":(\\d+).*", "$1")) > window)
        .toList();
  }
}
