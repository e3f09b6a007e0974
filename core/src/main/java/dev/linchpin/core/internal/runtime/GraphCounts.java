package dev.linchpin.core.internal.runtime;

import dev.linchpin.core.Summary;
import dev.linchpin.core.internal.analysis.AnalysisDefinition;
import dev.linchpin.core.internal.analysis.Tracker;
import dev.linchpin.core.internal.spi.registry.Registry;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The counts of a whole graph. A component that leaves the heap or comes back changes none, so they
 * are saved before it moves and restored afterwards.
 */
public final class GraphCounts {

  private final GraphRuntime runtime;
  private int spilledVertices;
  private long spilledEdges;
  // Threads that ask at once may each make it, and any of theirs will do.
  private @Nullable Summary counts;

  GraphCounts(GraphRuntime runtime) {
    this.runtime = runtime;
  }

  /** The graph's own counts, and then those of each analysis. */
  public Summary summary() {
    Summary known = counts;
    if (known == null) {
      Map<String, Number> byName = new LinkedHashMap<>();
      byName.put("vertices", heapVertices() + spilledVertices);
      byName.put("edges", heapEdges() + spilledEdges);
      for (AnalysisDefinition<?> definition : Registry.ALL) {
        count(definition, byName);
      }
      known = Summary.of(byName);
      counts = known;
    }
    return known;
  }

  /** The vertices on the heap. */
  public int heapVertices() {
    return runtime.graph().vertices().directory().count();
  }

  /** The others. */
  public int spilledVertices() {
    return spilledVertices;
  }

  /** The stored form: the vertices, the edges, and each tracker's totals. */
  public byte[] save() {
    return BinaryWriter.toBytes(
        out -> {
          out.writeUnsigned((long) heapVertices() + spilledVertices);
          out.writeUnsigned(heapEdges() + spilledEdges);
          runtime.trackers().forEach(tracker -> tracker.saveTotals(out));
        });
  }

  /** Takes what {@link #save} gave. What the heap lacks of that is spilled. */
  public void restore(byte[] saved) {
    BinaryReader in = new BinaryReader(saved);
    spilledVertices = in.readCount() - heapVertices();
    spilledEdges = in.readUnsigned() - heapEdges();
    runtime.trackers().forEach(tracker -> tracker.restoreTotals(in));
    forget();
  }

  void forget() {
    counts = null;
  }

  private long heapEdges() {
    return runtime.graph().edgeCount() + runtime.small().edgeCount();
  }

  private <T extends Tracker> void count(
      AnalysisDefinition<T> definition, Map<String, Number> into) {
    if (runtime.options().runs(definition.analysis())) {
      definition.count(runtime.tracker(definition), into);
    }
  }
}
