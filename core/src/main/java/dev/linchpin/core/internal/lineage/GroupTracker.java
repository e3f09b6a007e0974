package dev.linchpin.core.internal.lineage;

import static dev.linchpin.core.internal.lineage.GroupIds.NO_ID;
import static dev.linchpin.core.internal.lineage.Partition.NONE;

import dev.linchpin.core.Component;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.analysis.Events;
import dev.linchpin.core.internal.analysis.Tracker;
import dev.linchpin.core.internal.graph.Delta;
import dev.linchpin.core.internal.graph.EdgeList;
import dev.linchpin.core.internal.graph.VertexIds;
import dev.linchpin.core.internal.util.BinaryReader;
import dev.linchpin.core.internal.util.BinaryWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Ids, events and counts for groups that hold every vertex once: components, or strongly connected
 * components. A window costs as much as the vertices that moved or changed their id.
 */
public final class GroupTracker implements Tracker {
  private final VertexIds vertices;
  private final GroupKind kind;
  private final EventType assigned;
  private final Partition groups = new Partition();
  private final GroupIds ids = new GroupIds();
  private final SizeCounts sizes = new SizeCounts();

  // Of the window that is ending, if it changed anything.
  private @Nullable Lineage resolved;

  /** With no group yet; {@code assigned} is the type of event for a vertex's new id. */
  public GroupTracker(VertexIds vertices, GroupKind kind, EventType assigned) {
    this.vertices = vertices;
    this.kind = kind;
    this.assigned = assigned;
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

  /** Whether two vertices, either of which may be {@code NONE}, share a group. */
  public boolean together(int u, int v) {
    return u != NONE && v != NONE && groups.groupOf(u) == groups.groupOf(v);
  }

  /** A vertex's group. Listing any members takes time in proportion to its size. */
  public Component groupOf(int vertex, int limit) {
    int group = groups.groupOf(vertex);
    IntHeapPriorityQueue smallest = new IntHeapPriorityQueue((u, v) -> vertices.compare(v, u));
    for (int v = groups.first(group); v != NONE && limit > 0; v = groups.next(v)) {
      smallest.enqueue(v);
      if (smallest.size() > limit) {
        smallest.dequeueInt();
      }
    }
    String[] members = new String[smallest.size()];
    for (int i = members.length - 1; i >= 0; i--) {
      members[i] = vertices.name(smallest.dequeueInt());
    }
    return new Component(ids.of(group), groups.size(group), List.of(members));
  }

  @Override
  public void open(Delta delta) {
    groups.grow(vertices.capacity());
    IntArrayList added = delta.addedVertices();
    for (int i = 0; i < added.size(); i++) {
      groups.move(added.getInt(i), groups.newGroup());
    }
  }

  @Override
  public int moves() {
    return groups.moved().size();
  }

  @Override
  public void resolve(Delta delta) {
    IntArrayList removed = delta.removedVertices();
    for (int i = 0; i < removed.size(); i++) {
      groups.move(removed.getInt(i), NONE);
    }
    if (groups.touchedCount() == 0) {
      return;
    }
    Lineage lineage = new Lineage(groups, groups.touchedCount(), ids, /* headed= */ false);
    lineage.overlaps().addMembers(groups, lineage);
    lineage.resolve(1, new SmallestVertex(), vertices);
    for (int index = 0; index < groups.touchedCount(); index++) {
      sizes.resize(groups.sizeBefore(index), groups.size(groups.touched(index)));
    }
    resolved = lineage;
  }

  @Override
  public void report(Delta delta, Events events) {
    if (resolved != null) {
      resolved.report(kind, events);
      if (events.wants(assigned)) {
        reportAssignments(resolved, events);
      }
    }
  }

  @Override
  public void settle() {
    resolved = null;
    groups.settle();
  }

  @Override
  public void describe(Events events) {
    if (events.wants(kind.created())) {
      for (int group : ids.labelsInOrder().toIntArray()) {
        events.emit(
            new GraphEvent.Group(kind.created(), ids.of(group), groups.size(group), List.of()));
      }
    }
    if (events.wants(assigned)) {
      IntArrayList all = vertices.allInIdOrder();
      all.forEach((int v) -> events.emit(assignment(v, ids.of(groups.groupOf(v)), NO_ID)));
    }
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
  }

  @Override
  public void restore(BinaryReader in) {
    ids.restoreCounter(in);
    for (int i = 0; i < count(); i++) {
      ids.restore(groups.groupOf(in.readBelow(vertices.limit())), in);
    }
  }

  @Override
  public long estimatedBytes() {
    return groups.estimatedBytes() + ids.estimatedBytes();
  }

  /** A group's pair is its smallest vertex, twice. */
  private final class SmallestVertex implements Smallest {
    @Override
    public long pairOf(int index) {
      int smallest = groups.first(groups.touched(index));
      boolean sorted = groups.listsAscend() && vertices.isInIdOrder();
      for (int v = groups.next(smallest); v != NONE && !sorted; v = groups.next(v)) {
        smallest = vertices.compare(v, smallest) < 0 ? v : smallest;
      }
      return EdgeList.key(smallest, smallest);
    }

    @Override
    public int groupOf(long pair) {
      return groups.touchIndex(groups.groupOf(EdgeList.sourceOf(pair)));
    }
  }

  private void reportAssignments(Lineage lineage, Events events) {
    IntArrayList changed = new IntArrayList();
    IntArrayList moved = groups.moved();
    for (int i = 0; i < moved.size(); i++) {
      int vertex = moved.getInt(i);
      if (groups.groupBefore(vertex) != groups.groupOf(vertex)
          && idBefore(vertex, lineage) != idAfter(vertex, lineage)) {
        changed.add(vertex);
      }
    }
    for (int index = 0; index < groups.touchedCount(); index++) {
      int group = groups.touched(index);
      if (lineage.existed(index) && lineage.heir(index) != index) {
        for (int v = groups.first(group); v != NONE; v = groups.next(v)) {
          if (groups.groupBefore(v) == group) {
            changed.add(v);
          }
        }
      }
    }
    vertices.sort(changed);
    for (int i = 0; i < changed.size(); i++) {
      int vertex = changed.getInt(i);
      events.emit(assignment(vertex, idAfter(vertex, lineage), idBefore(vertex, lineage)));
    }
  }

  private long idBefore(int vertex, Lineage lineage) {
    return lineage.idBefore(groups.touchIndex(groups.groupBefore(vertex)));
  }

  private long idAfter(int vertex, Lineage lineage) {
    return lineage.idAfter(groups.touchIndex(groups.groupOf(vertex)));
  }

  private GraphEvent assignment(int vertex, long id, long previous) {
    return new GraphEvent.Assignment(assigned, vertices.name(vertex), boxed(id), boxed(previous));
  }

  private static @Nullable Long boxed(long id) {
    return id == NO_ID ? null : id;
  }
}
