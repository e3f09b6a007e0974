package dev.linchpin.benchmarks.components;

import dev.linchpin.benchmarks.components.Protocol.Stage;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Engine;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * Streams saved changes through a graph, so that the process holds little else and its peak memory
 * can be set beside another program's. The file is big-endian 32-bit numbers: the vertices n, the
 * edges m, then the ends of m insertions and of m deletions.
 */
@Command(
    name = "components-replay",
    description = "Replays what 'components --save' wrote. Reading the file is not timed.")
public final class ReplayBenchmark implements Callable<Integer> {
  private static final int VERTICES_A_WINDOW = 1000;

  @Parameters(description = "The saved changes.")
  private Path file = Path.of("");

  @Option(names = "--window", description = "Changes a window (default: 1000).")
  private int window = 1000;

  @Option(names = "--rounds", description = "Replays for each engine; the first is cold.")
  private int rounds = 3;

  @Mixin private EngineOptions options = new EngineOptions();

  static void write(Protocol protocol, Path file) throws IOException {
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      out.writeInt(protocol.vertices());
      out.writeInt(protocol.edgeCount());
      for (Stage stage : protocol.stages()) {
        for (int i = stage.from(); i < stage.to(); i++) {
          out.writeLong(stage.edges()[i]);
        }
      }
    }
  }

  static void addVertices(DynamicGraph graph, int count, EngineOptions options) {
    ChangeBatch batch = new ChangeBatch();
    for (int vertex = 0; vertex < count; vertex++) {
      batch.addVertex(vertex);
      if (batch.size() == VERTICES_A_WINDOW || vertex + 1 == count) {
        options.apply(graph, batch);
      }
    }
  }

  @Override
  public Integer call() throws IOException {
    EngineOptions.requirePositive(window, "--window");
    if (!Files.isRegularFile(file)) {
      throw new IllegalArgumentException(file + " is no file");
    }
    MarkdownTable table =
        new MarkdownTable("engine", "round", "M updates/s", "components when full");
    for (Engine engine : options.engines()) {
      for (int round = 1; round <= rounds; round++) {
        try (DataInputStream in =
                new DataInputStream(new BufferedInputStream(Files.newInputStream(file)));
            DynamicGraph graph = options.build(engine)) {
          int vertices = in.readInt();
          int edges = in.readInt();
          if (Files.size(file) != 8 + 16L * edges) {
            throw new IllegalArgumentException(file + " was not written by 'components --save'");
          }
          long start = System.nanoTime();
          addVertices(graph, vertices, options);
          long nanos = System.nanoTime() - start;
          nanos += replay(in, edges, graph, /* inserts= */ true);
          int components = graph.summary().components();
          nanos += replay(in, edges, graph, /* inserts= */ false);
          table.row(EngineOptions.nameOf(engine), round, 2e3 * edges / nanos, components);
        }
      }
    }
    return 0;
  }

  private long replay(DataInputStream in, int edges, DynamicGraph graph, boolean inserts)
      throws IOException {
    long nanos = 0;
    long[] pairs = new long[Math.min(window, edges)];
    ChangeBatch batch = new ChangeBatch();
    for (int left = edges; left > 0; left -= pairs.length) {
      int count = Math.min(left, pairs.length);
      for (int i = 0; i < count; i++) {
        pairs[i] = in.readLong();
      }
      long start = System.nanoTime();
      for (int i = 0; i < count; i++) {
        ProtocolBenchmark.change(batch, pairs[i], inserts);
      }
      options.apply(graph, batch);
      nanos += System.nanoTime() - start;
    }
    return nanos;
  }
}
