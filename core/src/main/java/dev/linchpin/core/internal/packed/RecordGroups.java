package dev.linchpin.core.internal.packed;

import static dev.linchpin.core.internal.analysis.EventReport.NO_ID;
import static dev.linchpin.core.internal.packed.Masks.first;
import static dev.linchpin.core.internal.packed.Masks.withoutFirst;

import dev.linchpin.core.EventType;
import dev.linchpin.core.internal.analysis.EventReport;
import dev.linchpin.core.internal.graph.Directory;
import dev.linchpin.core.internal.graph.Places;
import dev.linchpin.core.internal.lineage.PackedGroups;
import dev.linchpin.core.internal.util.BinaryWriter;

/** The groups in the records, as each tracker sees them. */
final class RecordGroups {
  private RecordGroups() {}

  record OfComponents(PackedComponents packed) implements PackedGroups {
    @Override
    public void describe(EventReport report) {
      packed.forEach(
          (small, position) -> {
            long id = small.components.ids[0];
            report.group(EventType.COMPONENT_CREATED, id, small.size);
            for (int vertex = 0; vertex < small.size; vertex++) {
              report.assignment(EventType.COMPONENT_ASSIGNED, small.refs[vertex], id, NO_ID);
            }
          });
    }

    @Override
    public void save(BinaryWriter out) {
      packed.forEach(
          (small, position) -> {
            out.writeUnsigned(position);
            out.writeUnsigned(small.components.ids[0]);
          });
    }

    @Override
    public boolean restore(int one, int other, long id) {
      int place = packed.graph().vertices().directory().placeOf(one);
      return packed.records().restoreId(Places.indexOf(place), id);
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
