package dev.linchpin.benchmarks;

import dev.linchpin.benchmarks.workload.Workload;
import dev.linchpin.benchmarks.workload.Workloads;
import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.DynamicGraph;
import java.util.Locale;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** The options that the library's benchmarks share. */
final class RunOptions {
  @Option(names = "--threads", description = "Threads of the library (2).")
  int threads = 2;

  @Option(
      names = "--block-engine",
      converter = EngineName.class,
      description = "auto, cycle-walks, ear-order or path-search (auto).")
  BlockEngine blockEngine = BlockEngine.AUTO;

  @Option(names = "--seconds", description = "Time for a row, after half as much to warm up (3).")
  double seconds = 3;

  @Option(names = "--seed", description = "Seed of the graph and its changes (1).")
  long seed = 1;

  Workload workload(String description) {
    return Workloads.undirected(description, seed);
  }

  DynamicGraph.Builder builder() {
    return DynamicGraph.builder().blockEngine(blockEngine).threads(threads);
  }

  /** The library, holding the whole graph. */
  TimedGraph load(String description) {
    return new TimedGraph(workload(description), builder()).load();
  }

  static final class EngineName implements ITypeConverter<BlockEngine> {
    @Override
    public BlockEngine convert(String name) {
      return BlockEngine.valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_'));
    }
  }
}
