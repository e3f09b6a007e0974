package dev.linchpin.core.internal.storage.snapshot;

import dev.linchpin.core.internal.runtime.GraphRuntime;
import dev.linchpin.core.internal.runtime.WindowPipeline;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import java.util.function.IntUnaryOperator;

/** The sections of a graph that is all on the heap. */
public final class GraphSnapshot {
  private GraphSnapshot() {}

  /** Writes them, and returns the position of each vertex number in the snapshot. */
  public static IntUnaryOperator write(GraphRuntime graph, SnapshotWriter sections) {
    GraphCodec codec = new GraphCodec(graph, graph.options());
    IntUnaryOperator positions = codec.positions();
    sections.add(Section.GRAPH, out -> codec.write(out, positions));
    sections.add(Section.IDS, out -> graph.trackers().forEach(each -> each.save(out, positions)));
    if (!graph.resolver().isEmpty()) {
      sections.add(Section.REFERENCES, graph.resolver().listing()::write);
    }
    return positions;
  }

  /** Fills the empty graph of a pipeline, and builds its structures. */
  public static void read(SnapshotReader sections, WindowPipeline pipeline) {
    GraphRuntime graph = pipeline.runtime();
    int[] refs = new GraphCodec(graph, graph.options()).read(sections.get(Section.GRAPH), 0);
    pipeline.build();
    BinaryReader ids = sections.get(Section.IDS);
    graph.trackers().forEach(tracker -> tracker.restore(ids, refs));
    readReferences(sections, graph);
  }

  /** Reads the edge references, if there are any. */
  public static void readReferences(SnapshotReader sections, GraphRuntime graph) {
    BinaryReader references = sections.find(Section.REFERENCES);
    if (references != null) {
      graph.resolver().read(references);
    }
  }
}
