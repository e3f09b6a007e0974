package dev.linchpin.core.internal.storage.small;

import static dev.linchpin.core.testkit.Invariants.require;

import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.adjacency.VertexLocations;

/** Verifies every record, and that the directory leads to it. */
public final class SmallComponentInvariants {
  private SmallComponentInvariants() {}

  public static void check(SmallComponents components) {
    SmallGraph small = new SmallGraph(components.options);
    SmallGraph afresh = new SmallGraph(components.options);
    long[] totals = {components.graph.vertices().count(), 0};
    VertexDirectory directory = components.graph.vertices().directory();
    components.records.forEach(
        address -> {
          small.clear();
          components.records.read(address, small);
          small.findLinks();
          small.findSeparators();
          afresh.copy(small);
          afresh.findLinks();
          afresh.findGroups();
          require(afresh.components.count == 1, "a record is one component");
          require(afresh.blocks.count == small.blocks.count, "a record has its blocks");
          require(afresh.twoEdge.count == small.twoEdge.count, "a record has its two-edge groups");
          for (int vertex = 0; vertex < small.size; vertex++) {
            int ref = small.refs[vertex];
            require(
                directory.locationOf(ref) == VertexLocations.small(address),
                "a vertex has its location");
            require(
                vertex == 0 || directory.ids().compare(small.refs[vertex - 1], ref) < 0,
                "a record's ids ascend");
          }
          totals[0] += small.size;
          totals[1] += small.edgeCount();
        });
    require(totals[0] == directory.count(), "every vertex is numbered or in a record");
    require(totals[1] == components.edgeCount, "the records' edges are counted");
  }
}
