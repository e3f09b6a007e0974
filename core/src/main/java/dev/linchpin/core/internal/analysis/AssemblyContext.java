package dev.linchpin.core.internal.analysis;

import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.core.internal.util.Tuning;
import java.util.function.Supplier;

/** A graph while its analyses are assembled. */
public interface AssemblyContext {
  /** The graph that structures follow. */
  Graph graph();

  /** The options of the graph, the engines among them. */
  GraphOptions options();

  /** The threads that all structures share. */
  Workers workers();

  /** What tests force in place of the choices by cost. */
  Tuning tuning();

  /** The graph, the threads and the tuning together. */
  default StructureContext structureContext() {
    return new StructureContext(graph(), workers(), tuning());
  }

  /** False if its structures are built once, to be asked, and see no window. */
  boolean takesWindows();

  /** Adds a structure, which sees each window side by side with the others. */
  void add(Supplier<Structure> structure);

  /** Adds a structure that reads others, and so sees each half of a window after them. */
  void addDerived(Supplier<Structure> structure);

  /** Adds a tracker that a structure needs for itself: it is neither reported nor saved. */
  void addUnreported(Tracker tracker);

  /** The tracker of an analysis that runs and has a lower snapshot bit. */
  <T extends Tracker> T tracker(AnalysisDefinition<T> definition);
}
