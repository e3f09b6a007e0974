package dev.linchpin.benchmarks;

import dev.linchpin.benchmarks.baseline.Counts;
import dev.linchpin.benchmarks.baseline.HashMapBaseline;
import dev.linchpin.benchmarks.measure.EventSink;
import dev.linchpin.benchmarks.workload.NamedWindow;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;

/** A program that follows a stream of windows. */
interface TimedProgram extends AutoCloseable {
  void apply(NamedWindow window);

  /** Whether it agrees with these counts of a graph of so many vertices. */
  boolean agreesWith(Counts counts, int vertices);

  default long events() {
    return 0;
  }

  default long rebuilds() {
    return 0;
  }

  @Override
  default void close() {}

  /** Filling the batch counts as the library's work, since that is where it first reads an id. */
  record Library(DynamicGraph graph, ChangeBatch batch, EventSink sink) implements TimedProgram {
    Library(DynamicGraph graph) {
      this(graph, new ChangeBatch(), new EventSink());
    }

    @Override
    public void apply(NamedWindow window) {
      graph.apply(window.fill(batch), sink);
    }

    @Override
    public boolean agreesWith(Counts counts, int vertices) {
      return Counts.of(graph.summary(), vertices).equals(counts);
    }

    @Override
    public long events() {
      return sink.count();
    }

    @Override
    public long rebuilds() {
      return graph.rebuilds();
    }

    @Override
    public void close() {
      graph.close();
    }
  }

  record Handwritten(HashMapBaseline program) implements TimedProgram {
    @Override
    public void apply(NamedWindow window) {
      program.apply(window);
    }

    @Override
    public boolean agreesWith(Counts counts, int vertices) {
      return program.bridges() == counts.bridges() && program.cutVertices() == counts.cutVertices();
    }
  }
}
