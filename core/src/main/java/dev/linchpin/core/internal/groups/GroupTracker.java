package dev.linchpin.core.internal.groups;

import static dev.linchpin.core.internal.analysis.EventReport.NO_ID;
import static dev.linchpin.core.internal.groups.Partition.NONE;

import dev.linchpin.core.EventType;
import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.Numbering;
import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.analysis.EventEmitter;
import dev.linchpin.core.internal.analysis.EventReport;
import dev.linchpin.core.internal.analysis.GroupSink;
import dev.linchpin.core.internal.analysis.Tracker;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Ids, events and counts for groups that hold every vertex once: components of any kind. A window
 * costs as much as the vertices that moved or changed their id.
 */
public final class GroupTracker implements Tracker {
  private final VertexIds vertices;
  private final GroupKind kind;
  private final EventType assigned;
  private final Partition groups = new Partition();
  private final GroupIds ids = new GroupIds();
  private final SizeCounts sizes = new SizeCounts();

  private final List<EventType> types;
  private SmallGroups packed = SmallGroups.NONE;
  private final EventReport window;

  /** With no group yet; {@code assigned} is the type of event for a vertex's new id. */
  public GroupTracker(VertexIds vertices, GroupKind kind, EventType assigned) {
    this.vertices = vertices;
    this.kind = kind;
    this.assigned = assigned;
    window = new EventReport(vertices.directory().ids(), EventEmitter.NONE);
    types = List.of(kind.removed(), kind.split(), kind.merged(), kind.created(), assigned);
  }

  /** Includes these groups in descriptions and snapshots. */
  public void include(SmallGroups groups) {
    packed = groups;
  }

  /** Counts a packed group that came or went; a size of zero is no group. */
  public void countPacked(int sizeBefore, int sizeAfter) {
    sizes.resize(sizeBefore, sizeAfter);
  }

  /** Gives an adopted vertex's group the id that it had; false if it has one already. */
  public boolean restoreId(int vertex, long id) {
    return ids.restore(groups.groupOf(vertex), id);
  }

  /** The events of the open window. */
  public EventReport window() {
    return window;
  }

  /** The types of its groups' events. */
  public GroupKind kind() {
    return kind;
  }

  /** The type of event for a vertex's new id. */
  public EventType assigned() {
    return assigned;
  }

  /** What an engine writes. */
  public Partition groups() {
    return groups;
  }

  /** The number of groups. */
  public int count() {
    return sizes.groups();
  }

  /** The size of the largest group. */
  public int largest() {
    return sizes.largest();
  }

  /** The id of the group with this label. */
  public long idOf(int group) {
    return ids.of(group);
  }

  @Override
  public void open(Delta delta, EventEmitter events) {
    window.open(events);
    groups.grow(vertices.capacity());
    IntArrayList added = delta.addedVertices();
    for (int i = 0; i < added.size(); i++) {
      groups.move(added.getInt(i), groups.newGroup());
    }
  }

  @Override
  public int moves() {
    return groups.moved().size() + window.size() / EventReport.EVENTS_FOR_A_MOVE;
  }

  @Override
  public void resolve(Delta delta) {
    IntArrayList removed = delta.removedVertices();
    for (int i = 0; i < removed.size(); i++) {
      groups.move(removed.getInt(i), NONE);
    }
    boolean hadGroups = false;
    for (int index = 0; index < groups.touchedCount(); index++) {
      hadGroups |= groups.sizeBefore(index) > 0;
      sizes.resize(groups.sizeBefore(index), groups.size(groups.touched(index)));
    }

    // Groups that are only adopted are told their ids afterwards.
    boolean traces = delta.isLoad() ? hadGroups : groups.touchedCount() > 0;
    Lineage lineage = traces ? trace(delta) : null;
    window.giveIds(ids::next);
    if (lineage != null) {
      lineage.keepIds(window);
    }
    window.prepare(types);
  }

  @Override
  public void report(Delta delta, EventEmitter events) {
    window.emit(types);
  }

  @Override
  public void settle() {
    window.clear();
    groups.settle();
  }

  @Override
  public void describe(EventEmitter events) {
    EventReport report = new EventReport(vertices.directory().ids(), events);
    for (int group = 0; group < groups.labelLimit(); group++) {
      if (groups.size(group) > 0) {
        report.group(kind.created(), ids.of(group), groups.size(group));
      }
    }
    for (int v = 0; v < vertices.limit() && report.wants(assigned); v++) {
      if (vertices.isPresent(v)) {
        report.assignment(assigned, vertices.ref(v), ids.of(groups.groupOf(v)), NO_ID);
      }
    }
    packed.describe(report);
    report.prepare(types);
    report.emit(types);
  }

  /** The id counter, then for each group one of its vertices and its id. */
  @Override
  public void save(BinaryWriter out, IntUnaryOperator position) {
    ids.saveCounter(out);
    for (int group = 0; group < groups.labelLimit(); group++) {
      if (groups.size(group) > 0) {
        out.writeUnsigned(position.applyAsInt(groups.first(group)));
        out.writeUnsigned(ids.of(group));
      }
    }
    packed.save(out);
  }

  @Override
  public void restore(BinaryReader in, int[] refs) {
    ids.restoreCounter(in);
    for (int i = 0; i < count(); i++) {
      int ref = refs[in.readBelow(refs.length)];
      if (!giveId(ref, ref, ids.readId(in))) {
        throw GroupIds.misfit();
      }
    }
  }

  @Override
  public void groupAt(int vertex, GroupSink sink) {
    int group = groups.groupOf(vertex);
    if (groups.first(group) == vertex) {
      sink.group(vertex, vertex, ids.of(group));
    }
  }

  @Override
  public boolean giveId(int one, int other, long id) {
    int place = vertices.directory().locationOf(one);
    return place >= 0 ? restoreId(place, id) : packed.restore(one, other, id);
  }

  @Override
  public void saveTotals(BinaryWriter out) {
    ids.saveCounter(out);
    sizes.write(out);
  }

  @Override
  public void restoreTotals(BinaryReader in) {
    ids.restoreCounter(in);
    sizes.read(in);
  }

  @Override
  public void renumber(Numbering numbering) {
    ids.relabel(groups.renumber(numbering));
  }

  @Override
  public long estimatedBytes() {
    return groups.estimatedBytes() + ids.estimatedBytes() + window.estimatedBytes();
  }

  private Lineage trace(Delta delta) {
    Lineage lineage =
        new Lineage(groups, groups.touchedCount(), ids, this::smallestTwice, /* headed= */ false);
    lineage.overlaps().addMembers(groups, lineage);
    vertices.prefetch(groups.moved());
    lineage.resolve(1, vertices);
    if (!delta.isLoad()) {
      lineage.report(kind, vertices, window);
    }
    if (window.wants(assigned)) {
      noteAssignments(lineage);
    }
    return lineage;
  }

  private long smallestTwice(int index) {
    int smallest = groups.first(groups.touched(index));
    boolean sorted = groups.listsAscend() && vertices.isInIdOrder();
    for (int v = groups.next(smallest); v != NONE && !sorted; v = groups.next(v)) {
      smallest = vertices.compare(v, smallest) < 0 ? v : smallest;
    }
    return EdgeList.key(smallest, smallest);
  }

  private void noteAssignments(Lineage lineage) {
    IntArrayList moved = groups.moved();
    for (int i = 0; i < moved.size(); i++) {
      int vertex = moved.getInt(i);
      if (groups.groupBefore(vertex) != groups.groupOf(vertex)) {
        noteIfAssigned(vertex, lineage);
      }
    }
    for (int index = 0; index < groups.touchedCount(); index++) {
      int group = groups.touched(index);
      if (lineage.existed(index) && lineage.heir(index) != index) {
        for (int v = groups.first(group); v != NONE; v = groups.next(v)) {
          if (groups.groupBefore(v) == group) {
            noteIfAssigned(v, lineage);
          }
        }
      }
    }
  }

  private void noteIfAssigned(int vertex, Lineage lineage) {
    long previous = lineage.idBefore(groups.touchIndex(groups.groupBefore(vertex)));
    long id = lineage.idAfter(groups.touchIndex(groups.groupOf(vertex)));
    if (id != previous) {
      window.assignment(assigned, vertices.ref(vertex), id, previous);
    }
  }
}
