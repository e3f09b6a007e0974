package dev.linchpin.savedstate;

import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.internal.spi.ManagedGraph;
import dev.linchpin.core.internal.spi.QueryNeeds;
import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.config.MemoryBudget;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.graph.GraphTopology;
import dev.linchpin.flink.internal.output.Answers;
import dev.linchpin.flink.internal.state.ChecksummedValue;
import dev.linchpin.flink.internal.state.DurableGraph;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.stream.OperatorTopology;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.util.function.FunctionWithException;
import org.jspecify.annotations.Nullable;

/** The graphs of the newest checkpoint in a state folder, read without changing the folder. */
public final class SavedGraphs implements AutoCloseable {
  private static final int ATTEMPTS = 20;
  private static final int NAMES_SHOWN = 5;

  /** A graph as of its last closed window. Only one may be used at a time. */
  public final class Graph {
    private final GraphState<ManagedGraph> state;
    private final DynamicGraph graph;
    private final long loadedBytes;

    private Graph(GraphState<ManagedGraph> state, DynamicGraph graph) {
      this.state = state;
      this.graph = graph;
      loadedBytes = state.graph.graphBytes();
    }

    public String name() {
      return state.name;
    }

    /** The number of its last closed window. */
    public long window() {
      return state.window;
    }

    /** The graph, for work on all of it. */
    public ManagedGraph whole() {
      graphs.select(state.name);
      return read(state.graph::get);
    }

    /** Gives the changes that would add its edges, in no order. */
    public void listEdges(Consumer<ChangeColumns> out) {
      // In a checkpoint, all shards have closed the same windows.
      List<IOSupplier<StoredGraph>> parts = shards.of(name());
      for (var part : parts.isEmpty() ? List.<IOSupplier<StoredGraph>>of(this::whole) : parts) {
        read(part).list(/* withVertices= */ false, out);
      }
    }

    /** Loads the components that a question names, and answers it. */
    public LinchpinEvent.Answer answer(Question question) {
      try {
        graphs.select(state.name);
        StoredGraph loaded = state.graph.loaded();
        if (loaded != null && loaded.isSpilled()) {
          // The job may have had more room than this process would give itself.
          MemoryBudget budget = topology.budget(1).atLeast(loadedBytes + loadedBytes / 4);
          state.makeRoom(Answers.namedBy(question), 0, budget);
        }
        if (state.graph.mustBeSaved()) {
          // To the private copy, from which it may be loaded again.
          state.save();
        }
      } catch (IOException | RuntimeException e) {
        throw damaged(e);
      }
      return topology.answer(question, state, graph);
    }
  }

  private final StateDir.Saved saved;
  private final Settings settings;
  private final GraphTopology topology;
  private final long checkpointId;
  private final Workers workers = new Workers(Runtime.getRuntime().availableProcessors());
  private final KeyedStateCopy graphs = new KeyedStateCopy();
  private final SavedShards shards;

  SavedGraphs(StateDir.Saved saved, WorkFolder scratch, boolean withShards) throws IOException {
    this.saved = saved;
    try {
      settings = Settings.ofSaved(saved.options());
      topology = OperatorTopology.of(settings);
      shards = new SavedShards(settings, workers);
      CheckpointMetadata metadata = Savepoints.metadata(Savepoints.uri(saved.checkpoint()));
      checkpointId = metadata.getCheckpointId();
      graphs.copy(metadata, topology.uid(OperatorTopology.DEFAULT_UID), scratch.path());
      if (withShards) {
        shards.copy(metadata, scratch.path());
      }
    } catch (IOException | RuntimeException e) {
      close();
      throw damaged(e);
    }
  }

  /**
   * A running job may delete a checkpoint while it is being copied; then the next one is taken.
   *
   * @param withShards whether to copy the shards too, which only {@link Graph#listEdges} reads
   */
  public static SavedGraphs open(Path folder, WorkFolder scratch, boolean withShards)
      throws IOException {
    if (!Files.isDirectory(folder)) {
      throw new FatalException("--state-dir: %s: no such folder".formatted(folder));
    }
    String failed = null;
    for (int attempt = 1; ; attempt++) {
      StateDir.Saved saved = null;
      try {
        saved = StateDir.latestIn(folder);
        if (saved == null) {
          throw new FatalException("--state-dir: %s holds no saved state yet".formatted(folder));
        }
        return new SavedGraphs(saved, scratch, withShards);
      } catch (IOException | FatalException e) {
        String tried = saved == null ? e.toString() : saved.checkpoint().toString();
        if (tried.equals(failed) || attempt == ATTEMPTS) {
          throw e;
        }
        failed = tried;
      }
    }
  }

  /** The options that the graphs were kept with. */
  public Settings settings() {
    return settings;
  }

  /** In name order. */
  public Collection<String> names() {
    return graphs.keys();
  }

  /** The graph that is meant if none is named: the only one, or else the default. */
  public String usual() {
    return names().size() == 1 ? names().iterator().next() : EdgeChange.DEFAULT_GRAPH;
  }

  /** The graph that the user means: the one named, or else the usual one. */
  public String choose(@Nullable String name) {
    String meant = name == null ? usual() : name;
    if (names().contains(meant)) {
      return meant;
    }
    if (names().isEmpty()) {
      throw new FatalException("the saved state has no graph yet");
    }
    String some = names().stream().limit(NAMES_SHOWN).collect(Collectors.joining(", "));
    throw new FatalException(
        "%s; give --graph one of %s%s"
            .formatted(
                name == null ? "the state has several graphs" : "there is no graph '" + name + "'",
                some,
                names().size() > NAMES_SHOWN ? ", ..." : ""));
  }

  /** Empty if the graph has not closed a window yet. */
  public Optional<Graph> load(String name) {
    return load(name, graph -> graph.get().view());
  }

  /** The same, for questions that read no more than this. */
  public Optional<Graph> loadToAsk(String name, QueryNeeds reads) {
    return load(name, graph -> DurableGraph.loadToAsk(graph, reads));
  }

  private Optional<Graph> load(
      String name,
      FunctionWithException<DurableGraph<ManagedGraph>, DynamicGraph, IOException> loader) {
    GraphState<ManagedGraph> state =
        read(() -> new GraphState<>(name, graphs.select(name), topology.graphs(workers)));
    return state.window < 0
        ? Optional.empty()
        : Optional.of(new Graph(state, read(() -> loader.apply(state.graph))));
  }

  long checkpointId() {
    return checkpointId;
  }

  void verify() {
    try {
      graphs.verify(topology.graphs(workers));
      shards.verify();
    } catch (IOException | RuntimeException e) {
      throw damaged(e);
    }
  }

  @Override
  public void close() throws IOException {
    workers.close();
    try (shards) {
      graphs.close();
    }
  }

  private <T> T read(IOSupplier<T> reading) {
    try {
      return reading.get();
    } catch (IOException | RuntimeException e) {
      throw damaged(e);
    }
  }

  private FatalException damaged(Exception failure) {
    if (failure instanceof FatalException fatal) {
      return fatal;
    }
    Throwable root = ExceptionUtils.getRootCause(failure);
    String detail = root.getMessage() == null ? "it ends too early" : root.getMessage();
    return ChecksummedValue.damaged(
        saved.checkpoint() + ": " + detail.lines().findFirst().orElse(""));
  }
}
