package dev.linchpin.core.internal.storage.small;

import static dev.linchpin.core.internal.analysis.EventReport.NO_ID;
import static dev.linchpin.core.internal.storage.small.VertexMasks.first;
import static dev.linchpin.core.internal.storage.small.VertexMasks.withoutFirst;

import dev.linchpin.core.EventType;
import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.adjacency.VertexLocations;
import dev.linchpin.core.internal.analysis.EventReport;
import dev.linchpin.core.internal.groups.GroupTracker;
import dev.linchpin.core.internal.groups.SmallGroups;
import dev.linchpin.core.internal.spi.util.BinaryWriter;

/** The groups in the records, as each tracker sees them. */
final class RecordGroups {
  private RecordGroups() {}

  /** The components, or else the 2-edge-connected ones. */
  record OfPartition(SmallComponents packed, GroupTracker tracker) implements SmallGroups {
    @Override
    public void describe(EventReport report) {
      packed.forEach(
          (small, position) -> {
            MaskGroups groups = groupsOf(small);
            for (int group = 0; group < groups.count; group++) {
              long id = groups.ids[group];
              report.group(tracker.kind().created(), id, VertexMasks.size(groups.vertices[group]));
              for (int left = groups.vertices[group]; left != 0; left = withoutFirst(left)) {
                report.assignment(tracker.kind().joined(), small.refs[first(left)], id, NO_ID);
              }
            }
          });
    }

    @Override
    public void save(BinaryWriter out) {
      packed.forEach(
          (small, position) -> {
            MaskGroups groups = groupsOf(small);
            for (int group = 0; group < groups.count; group++) {
              out.writeUnsigned((long) position + first(groups.vertices[group]));
              out.writeUnsigned(groups.ids[group]);
            }
          });
    }

    @Override
    public boolean restore(int one, int other, long id) {
      int address = VertexLocations.indexOf(packed.graph().vertices().directory().locationOf(one));
      return isOfComponents()
          ? packed.records().restoreId(address, id)
          : packed.records().restoreTwoEdgeId(address, one, id);
    }

    private MaskGroups groupsOf(SmallGraph small) {
      return isOfComponents() ? small.components : small.twoEdge;
    }

    private boolean isOfComponents() {
      return tracker.kind().joined() == EventType.COMPONENT_ASSIGNED;
    }
  }

  record OfBlocks(SmallComponents packed) implements SmallGroups {
    @Override
    public void describe(EventReport report) {
      packed.forEach((small, position) -> describe(small, report));
    }

    @Override
    public void save(BinaryWriter out) {
      packed.forEach(
          (small, position) -> {
            for (int block = 0; block < small.blocks.count; block++) {
              int members = small.blocks.vertices[block];
              out.writeUnsigned((long) position + first(members));
              out.writeUnsigned((long) position + first(withoutFirst(members)));
              out.writeUnsigned(small.blocks.ids[block]);
            }
          });
    }

    @Override
    public boolean restore(int one, int other, long id) {
      VertexDirectory directory = packed.graph().vertices().directory();
      int location = directory.locationOf(one);
      return one != other
          && location == directory.locationOf(other)
          && packed.records().restoreBlockId(VertexLocations.indexOf(location), one, other, id);
    }

    private static void describe(SmallGraph small, EventReport report) {
      small.findLinks();
      small.findSeparators();
      int[] refs = small.refs;
      for (int block = 0; block < small.blocks.count; block++) {
        int members = small.blocks.vertices[block];
        report.group(EventType.BLOCK_CREATED, small.blocks.ids[block], VertexMasks.size(members));
        for (int left = members; left != 0; left = withoutFirst(left)) {
          report.membership(EventType.BLOCK_JOINED, refs[first(left)], small.blocks.ids[block]);
        }
      }
      for (int vertex = 0; vertex < small.size; vertex++) {
        int left = small.bridges[vertex] & VertexMasks.above(vertex);
        for (; left != 0; left = withoutFirst(left)) {
          report.bridge(EventType.BRIDGE_ADDED, refs[vertex], refs[first(left)]);
        }
        if (VertexMasks.has(small.cutVertices, vertex)) {
          report.cutVertex(EventType.CUT_VERTEX_ADDED, refs[vertex]);
        }
      }
    }
  }
}
