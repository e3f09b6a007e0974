package dev.linchpin.core.internal.packed;

import static dev.linchpin.core.internal.analysis.EventReport.NO_ID;
import static dev.linchpin.core.internal.packed.Masks.first;
import static dev.linchpin.core.internal.packed.Masks.withoutFirst;

import dev.linchpin.core.EventType;
import dev.linchpin.core.internal.analysis.EventReport;
import dev.linchpin.core.internal.graph.Directory;
import dev.linchpin.core.internal.graph.Places;
import dev.linchpin.core.internal.lineage.GroupTracker;
import dev.linchpin.core.internal.lineage.PackedGroups;
import dev.linchpin.core.internal.util.BinaryWriter;

/** The groups in the records, as each tracker sees them. */
final class RecordGroups {
  private RecordGroups() {}

  /** The components, or else the 2-edge-connected ones. */
  record OfPartition(PackedComponents packed, GroupTracker tracker) implements PackedGroups {
    @Override
    public void describe(EventReport report) {
      packed.forEach(
          (small, position) -> {
            Groups groups = groupsOf(small);
            for (int group = 0; group < groups.count; group++) {
              long id = groups.ids[group];
              report.group(tracker.kind().created(), id, Masks.size(groups.vertices[group]));
              for (int left = groups.vertices[group]; left != 0; left = withoutFirst(left)) {
                report.assignment(tracker.assigned(), small.refs[first(left)], id, NO_ID);
              }
            }
          });
    }

    @Override
    public void save(BinaryWriter out) {
      packed.forEach(
          (small, position) -> {
            Groups groups = groupsOf(small);
            for (int group = 0; group < groups.count; group++) {
              out.writeUnsigned((long) position + first(groups.vertices[group]));
              out.writeUnsigned(groups.ids[group]);
            }
          });
    }

    @Override
    public boolean restore(int one, int other, long id) {
      int address = Places.indexOf(packed.graph().vertices().directory().placeOf(one));
      return isOfComponents()
          ? packed.records().restoreId(address, id)
          : packed.records().restoreTwoEdgeId(address, one, id);
    }

    private Groups groupsOf(SmallGraph small) {
      return isOfComponents() ? small.components : small.twoEdge;
    }

    private boolean isOfComponents() {
      return tracker.assigned() == EventType.COMPONENT_ASSIGNED;
    }
  }

  record OfBlocks(PackedComponents packed) implements PackedGroups {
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
      Directory directory = packed.graph().vertices().directory();
      int place = directory.placeOf(one);
      return one != other
          && place == directory.placeOf(other)
          && packed.records().restoreBlockId(Places.indexOf(place), one, other, id);
    }

    private static void describe(SmallGraph small, EventReport report) {
      small.findLinks();
      small.findSeparators();
      int[] refs = small.refs;
      for (int block = 0; block < small.blocks.count; block++) {
        int members = small.blocks.vertices[block];
        report.group(EventType.BLOCK_CREATED, small.blocks.ids[block], Masks.size(members));
        for (int left = members; left != 0; left = withoutFirst(left)) {
          report.membership(EventType.BLOCK_JOINED, refs[first(left)], small.blocks.ids[block]);
        }
      }
      for (int vertex = 0; vertex < small.size; vertex++) {
        int left = small.bridges[vertex] & Masks.above(vertex);
        for (; left != 0; left = withoutFirst(left)) {
          report.bridge(EventType.BRIDGE_ADDED, refs[vertex], refs[first(left)]);
        }
        if (Masks.has(small.cutVertices, vertex)) {
          report.cutVertex(EventType.CUT_VERTEX_ADDED, refs[vertex]);
        }
      }
    }
  }
}
