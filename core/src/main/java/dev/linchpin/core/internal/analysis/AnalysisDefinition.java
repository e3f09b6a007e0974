package dev.linchpin.core.internal.analysis;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.spi.schema.ResultTable;
import dev.linchpin.core.internal.spi.schema.Shape;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * All that the library, the operator and the command line know of one analysis.
 *
 * @param snapshotBit never changes; events, counts and ids come in this order
 * @param needs what the graph must keep for it
 * @param shapes the fields of each of its event types, made only once a program writes an event
 * @param tables those that it is exported as
 */
public record AnalysisDefinition<T extends Tracker>(
    Analysis analysis,
    int snapshotBit,
    Set<Need> needs,
    Function<AssemblyContext, T> assembler,
    BiConsumer<T, Map<String, Number>> counter,
    Supplier<Map<EventType, Shape<? extends GraphEvent>>> shapes,
    List<ResultTable> tables) {
  /** What an analysis reads of the graph. */
  public enum Need {
    /** The undirected links, which a directed graph otherwise does not keep. */
    LINKS,
    /** The directions, so that an undirected graph is refused. */
    DIRECTIONS,
    /** The weights, which are otherwise not kept. */
    WEIGHTS
  }

  /** Adds its structures to a new graph, and returns its tracker. */
  public T assemble(AssemblyContext assembly) {
    return assembler.apply(assembly);
  }

  /** Adds its counts, under their names in {@code window.closed}. */
  public void count(T tracker, Map<String, Number> counts) {
    counter.accept(tracker, counts);
  }

  /** Its types of event, each with its fields. */
  public Map<EventType, Shape<? extends GraphEvent>> events() {
    return shapes.get();
  }
}
