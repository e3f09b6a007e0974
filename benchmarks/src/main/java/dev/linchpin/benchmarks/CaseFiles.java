package dev.linchpin.benchmarks;

import dev.linchpin.benchmarks.workload.Edges;
import dev.linchpin.benchmarks.workload.PaperCases;
import dev.linchpin.benchmarks.workload.Window;
import dev.linchpin.benchmarks.workload.Workload;
import it.unimi.dsi.fastutil.longs.LongList;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Writes the input of {@link CasesBenchmark} as text, for other programs to run.
 *
 * <p>{@code graph.txt} and {@code tree.txt} start with the numbers of vertices and lines, and list
 * every edge both ways. {@code parents.txt} has each vertex's parent. A file of batches starts with
 * their number; a batch starts with 1 to insert or 2 to delete, and its size, and is followed by
 * the batch that undoes it.
 */
final class CaseFiles {
  private final Path folder;

  private interface Content {
    void writeTo(Writer out) throws IOException;
  }

  CaseFiles(Path parent, PaperCases cases) {
    Workload graph = cases.graph();
    int vertices = graph.vertices();
    folder = parent.resolve(graph.name().replace(':', '-'));
    write(
        "graph",
        out -> {
          line(out, vertices, 2 * graph.edgeCount());
          for (long edge : graph.edges().toLongArray()) {
            bothWays(out, Edges.source(edge), Edges.target(edge));
          }
        });
    write(
        "tree",
        out -> {
          line(out, vertices, 2 * (vertices - 1));
          for (int vertex = 0; vertex < vertices; vertex++) {
            bothWays(out, vertex, cases.parent(vertex));
          }
        });
    write(
        "parents",
        out -> {
          for (int vertex = 0; vertex < vertices; vertex++) {
            out.write(cases.parent(vertex) + "\n");
          }
        });
  }

  void write(String name, List<Window> batches) {
    write(
        name,
        out -> {
          out.write(2 * batches.size() + "\n");
          for (Window batch : batches) {
            batch(out, batch);
            batch(out, batch.inverse());
          }
        });
  }

  private void write(String name, Content content) {
    Path file = folder.resolve(name + ".txt");
    try {
      Files.createDirectories(folder);
      try (Writer out = Files.newBufferedWriter(file)) {
        content.writeTo(out);
      }
    } catch (IOException e) {
      throw new IllegalArgumentException(file + " cannot be written: " + e, e);
    }
  }

  private static void batch(Writer out, Window batch) throws IOException {
    boolean inserts = batch.removed().isEmpty();
    LongList edges = inserts ? batch.added() : batch.removed();
    line(out, inserts ? 1 : 2, edges.size());
    for (int i = 0; i < edges.size(); i++) {
      line(out, Edges.source(edges.getLong(i)), Edges.target(edges.getLong(i)));
    }
  }

  private static void bothWays(Writer out, int u, int v) throws IOException {
    if (u != v) {
      line(out, u, v);
      line(out, v, u);
    }
  }

  private static void line(Writer out, int first, int second) throws IOException {
    out.write(first + " " + second + "\n");
  }
}
