package dev.linchpin.core.internal.analysis;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.spi.schema.ResultTable;
import dev.linchpin.core.internal.spi.schema.Shape;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** All that the library, the operator and the command line know of one analysis. */
public interface AnalysisDefinition<T extends Tracker> {
  /** What an analysis reads of the graph. */
  enum Need {
    /** The undirected links, which a directed graph otherwise does not keep. */
    LINKS,
    /** The directions, so that an undirected graph is refused. */
    DIRECTIONS,
    /** The weights, which are otherwise not kept. */
    WEIGHTS
  }

  /** The constant by which users ask for it. */
  Analysis analysis();

  /** Its bit in a snapshot, which never changes. Events, counts and ids come in this order. */
  int snapshotBit();

  /** What the graph must keep for it. */
  Set<Need> needs();

  /** Adds its structures to a new graph's parts, and returns its tracker. */
  T assemble(AssemblyContext parts);

  /** Adds its counts, under their names in {@code window.closed}. */
  void count(T tracker, Map<String, Number> counts);

  /** Its types of event, each with its fields. */
  Map<EventType, Shape<? extends GraphEvent>> events();

  /** The tables that it is exported as. */
  List<ResultTable> tables();
}
