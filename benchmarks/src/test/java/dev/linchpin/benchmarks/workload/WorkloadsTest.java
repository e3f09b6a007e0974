package dev.linchpin.benchmarks.workload;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.benchmarks.baseline.FlatGraph;
import dev.linchpin.benchmarks.baseline.HopcroftTarjan;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkloadsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"rmat:8", "grid:20", "ring:100", "star:100", "ladder:100", "halves:100"})
  void everyChangeHasAnEffectAndTheSeedDecidesIt(String graph) {
    Workload workload = Workloads.undirected(graph, 7);
    Workload twin = Workloads.undirected(graph, 7);
    Set<Long> edges = new HashSet<>(workload.edges());
    for (int i = 0; i < 50; i++) {
      Window window = workload.next(11);
      assertThat(twin.next(11)).isEqualTo(window);
      assertThat(edges).containsAll(window.removed());
      assertThat(window.added().longStream().allMatch(edges::add)).isTrue();
      edges.removeAll(window.removed());
    }
    assertThat(workload.edges().toLongArray()).containsExactlyInAnyOrder(toArray(edges));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# a comment\r\n0\t1\r\n1\t0\r\n2\t2\r\n1\t2\r\n",
        "c a comment\np sp 3 2\na 1 2 70\na 2 3 5\n",
        "%%MatrixMarket matrix coordinate pattern symmetric\n% a comment\n3 3 2\n2 1\n3 2\n"
      })
  void readsEveryFormat(String text) throws IOException {
    Path file = folder.resolve("graph.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(text.getBytes(UTF_8));
    }
    assertThat(Workloads.undirected(file.toString(), 1).edges().toLongArray())
        .containsExactlyInAnyOrder(Edges.link(0, 1), Edges.link(1, 2));
  }

  @Test
  void namesTheLineThatIsWrong() throws IOException {
    Path file = Files.writeString(folder.resolve("graph.txt"), "0 1\n2\n");
    assertThatThrownBy(() -> Workloads.undirected(file.toString(), 1))
        .hasMessageContaining("graph.txt:2");
  }

  @Test
  void treeDeletionsLeaveTheGraphConnected() {
    PaperCases cases = new PaperCases(Workloads.undirected("grid:40", 1), 1);
    int vertices = cases.graph().vertices();
    LongList removed = cases.next(PaperCases.Kind.TREE, 200).removed();
    assertThat(removed.longStream())
        .hasSize(200)
        .allMatch(
            edge ->
                cases.parent(Edges.source(edge)) == Edges.target(edge)
                    || cases.parent(Edges.target(edge)) == Edges.source(edge));
    LongList left = new LongArrayList(cases.graph().edges());
    left.removeAll(removed);
    assertThat(new HopcroftTarjan(vertices).run(FlatGraph.undirected(vertices, left)).components())
        .isEqualTo(1);
  }

  private static long[] toArray(Set<Long> edges) {
    return edges.stream().mapToLong(Long::longValue).toArray();
  }
}
