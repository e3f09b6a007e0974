package dev.linchpin.core.internal.storage.small;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;
import static dev.linchpin.core.internal.storage.small.VertexMasks.first;
import static dev.linchpin.core.internal.storage.small.VertexMasks.withoutFirst;

import dev.linchpin.core.internal.adjacency.GraphStore;
import dev.linchpin.core.internal.adjacency.PlainEdge;
import dev.linchpin.core.internal.adjacency.WindowEndpoints;
import dev.linchpin.core.internal.groups.PartitionTracker;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;

/**
 * One window's work on the small components. Making it promotes the large merge sets, and leaves
 * their changes and new vertices to the graph. The steps that follow are in the order of the
 * methods.
 */
public final class SmallComponentUpdate {
  private final SmallComponents store;
  private final SmallRecords records;

  private final WindowEndpoints ends;
  private final MergeSets sets;
  private final IntArrayList newRefs;
  private final SmallGraph before;
  // Each gives a group that was promoted its id.
  private final List<Runnable> idRestorers = new ArrayList<>();
  private boolean promotesAny;
  private final IntArrayList written = new IntArrayList();
  private final IntArrayList moved = new IntArrayList();
  private final IntArrayList gone = new IntArrayList();

  SmallComponentUpdate(SmallComponents store, WindowEndpoints ends) {
    this.store = store;
    this.ends = ends;
    records = store.records;

    sets = new MergeSets(ends, records, store.mostVertices);
    before = new SmallGraph(store.options);
    newRefs = ends.newVertices().clone();
    ends.newVertices().clear();
    for (int part = 0; part < sets.parts(); part++) {
      if (sets.isLarge(part)) {
        if (sets.isNewVertex(part)) {
          ends.newVertices().add(newRefs.getInt(part));
        } else {
          promote(sets.address(part));
        }
      }
    }
  }

  /** Whether components were loaded into the graph, which the structures must take in first. */
  public boolean promotesAny() {
    return promotesAny;
  }

  /** Tells the trackers the ids of those components. */
  public void restoreIds() {
    idRestorers.forEach(Runnable::run);
  }

  /** Applies the changes of the small merge sets, and notes their events with the open trackers. */
  public void replay() {
    prefetchIdsToSort();
    SmallGraph after = new SmallGraph(store.options);
    SmallGraphDiff difference = new SmallGraphDiff(before, after);
    for (int root = 0; root < sets.parts(); root++) {
      if (sets.firstChange(root) != NONE) {
        take(root);
        change(root, after);
        for (PartitionTracker tracker : store.trackers) {
          difference.note(tracker);
        }
        put(root, after);
      }
    }
  }

  /** Completes the records, once the trackers have reported and before they settle. */
  public void close() {
    for (int i = 0; i < written.size(); i++) {
      for (PartitionTracker tracker : store.trackers) {
        records.fillInIds(written.getInt(i), tracker);
      }
    }
    moved.forEach((int address) -> records.updateDirectory(address));
    gone.forEach((int ref) -> store.directory.remove(ref));
    records.compactIfSparse();
  }

  private void promote(int address) {
    records.load(address, before);
    records.free(address);
    before.findLinks();
    store.count(before, -1);
    GraphStore graph = store.graph;
    int[] numbers = new int[before.size];
    for (int vertex = 0; vertex < before.size; vertex++) {
      numbers[vertex] = graph.load(before.refs[vertex]);
    }
    for (int vertex = 0; vertex < before.size; vertex++) {
      for (int left = before.listedTargets(vertex); left != 0; left = withoutFirst(left)) {
        PlainEdge edge = PlainEdge.bare(before.copies(vertex, first(left)));
        graph.load(numbers[vertex], numbers[first(left)], edge);
      }
    }
    promotesAny = true;
    for (PartitionTracker tracker : store.trackers) {
      before.listGroups(
          tracker.kind(),
          0,
          (one, other, id) ->
              idRestorers.add(() -> tracker.restoreId(numbers[one], numbers[other], id)));
    }
  }

  private void prefetchIdsToSort() {
    IntArrayList refs = new IntArrayList();
    for (int root = 0; root < sets.parts() && !store.directory.ids().hasNoEntry(); root++) {
      if (sets.firstChange(root) != NONE && sets.nextPart(root) != NONE) {
        for (int part = root; part != NONE; part = sets.nextPart(part)) {
          if (!sets.isNewVertex(part)) {
            records.listRefs(sets.address(part), refs);
          }
        }
      }
    }
    store.directory.ids().prefetch(refs.elements(), 0, refs.size());
  }

  /** Reads a merge set as it was, and frees its records. */
  private void take(int root) {
    before.clear();
    for (int part = root; part != NONE; part = sets.nextPart(part)) {
      if (sets.isNewVertex(part)) {
        before.append(newRefs.getInt(part), 0);
      } else {
        records.read(sets.address(part), before);
        records.free(sets.address(part));
      }
    }
    if (sets.nextPart(root) != NONE) {
      before.sort(store.directory.ids());
    }
    before.findLinks();
    store.count(before, -1);
  }

  private void change(int root, SmallGraph after) {
    after.copy(before);
    for (int i = sets.firstChange(root); i != NONE; i = sets.nextChange(i)) {
      after.apply(
          ends.changes().op(i),
          after.numberOf(ends.sources().ref(i)),
          after.numberOf(ends.targets().ref(i)));
    }
    after.findLinks();
    if (store.options.dropIsolated()) {
      after.dropIsolated();
    }
    after.findGroups();
    store.count(after, 1);
  }

  private void put(int root, SmallGraph after) {
    boolean wasOneRecord = sets.nextPart(root) == NONE && !sets.isNewVertex(root);
    for (int component = 0; component < after.components.count; component++) {
      int address = records.write(after, component);
      written.add(address);
      if (!wasOneRecord || address != sets.address(root)) {
        moved.add(address);
      }
    }
    for (int left = VertexMasks.upTo(after.size) & ~after.present;
        left != 0;
        left = withoutFirst(left)) {
      gone.add(after.refs[first(left)]);
    }
  }
}
