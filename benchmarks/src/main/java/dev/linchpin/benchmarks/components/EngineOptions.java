package dev.linchpin.benchmarks.components;

import dev.linchpin.benchmarks.measure.EventSink;
import dev.linchpin.core.Analysis;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Engine;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** Which engines run, and how. */
final class EngineOptions {
  @Option(
      names = "--engine",
      split = ",",
      converter = EngineName.class,
      description = "The engines (default: all).")
  private List<Engine> engines = List.of(Engine.values());

  @Option(names = "--threads", description = "Threads for each graph (default: 1).")
  private int threads = 1;

  @Option(names = "--events", description = "Build every event too.")
  private boolean events;

  private final EventSink sink = new EventSink();

  List<Engine> engines() {
    return engines;
  }

  DynamicGraph build(Engine engine) {
    return DynamicGraph.builder()
        .analyses(Analysis.COMPONENTS)
        .engine(engine)
        .threads(threads)
        .build();
  }

  /** Applies the batch and empties it. */
  void apply(DynamicGraph graph, ChangeBatch batch) {
    if (events) {
      graph.apply(batch, sink);
    } else {
      graph.apply(batch);
    }
    batch.clear();
  }

  static String nameOf(Engine engine) {
    return engine.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  static int requirePositive(int value, String option) {
    if (value < 1) {
      throw new IllegalArgumentException(option + " must be at least 1, not " + value);
    }
    return value;
  }

  static final class EngineName implements ITypeConverter<Engine> {
    @Override
    public Engine convert(String name) {
      for (Engine engine : Engine.values()) {
        if (nameOf(engine).equals(name)) {
          return engine;
        }
      }
      throw new TypeConversionException("there is no engine '" + name + "'");
    }
  }
}
