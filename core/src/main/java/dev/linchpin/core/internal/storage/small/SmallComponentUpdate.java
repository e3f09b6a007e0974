package dev.linchpin.core.internal.storage.small;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;
import static dev.linchpin.core.internal.storage.small.VertexMasks.first;
import static dev.linchpin.core.internal.storage.small.VertexMasks.withoutFirst;

import dev.linchpin.core.internal.adjacency.GraphStore;
import dev.linchpin.core.internal.adjacency.PlainEdge;
import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.adjacency.WindowEndpoints;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockTracker;
import dev.linchpin.core.internal.groups.GroupTracker;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One window's work on the packed components. Making it unpacks the large clusters, and leaves
 * their changes and new vertices to the graph. The steps that follow are in the order of the
 * methods.
 */
public final class SmallComponentUpdate {
  private final SmallComponents packed;
  private final SmallRecords records;
  private final VertexDirectory directory;
  private final WindowEndpoints ends;
  private final MergeSets clusters;
  private final IntArrayList freshRefs;
  private final SmallGraph before;
  // Each gives a group that was unpacked its id.
  private final List<Runnable> handOvers = new ArrayList<>();
  private boolean unpacksAny;
  private final IntArrayList written = new IntArrayList();
  private final IntArrayList moved = new IntArrayList();
  private final IntArrayList gone = new IntArrayList();

  SmallComponentUpdate(SmallComponents packed, WindowEndpoints ends, int mostVertices) {
    this.packed = packed;
    this.ends = ends;
    records = packed.records();
    directory = packed.graph().vertices().directory();
    clusters = new MergeSets(ends, records, mostVertices);
    before = new SmallGraph(packed.options());
    freshRefs = ends.newVertices().clone();
    ends.newVertices().clear();
    for (int part = 0; part < clusters.parts(); part++) {
      if (clusters.isLarge(part)) {
        if (clusters.isFresh(part)) {
          ends.newVertices().add(freshRefs.getInt(part));
        } else {
          unpack(clusters.address(part));
        }
      }
    }
  }

  /** Whether the graph has admitted components, and must adopt them before the window. */
  public boolean unpacksAny() {
    return unpacksAny;
  }

  /** Tells the trackers the ids of what the graph has adopted. */
  public void handOverIds() {
    handOvers.forEach(Runnable::run);
  }

  /** Applies the changes of the small clusters, and notes their events with the open trackers. */
  public void replay() {
    prefetchIdsToSort();
    SmallGraph after = new SmallGraph(packed.options());
    SmallGraphDiff difference = new SmallGraphDiff(before, after);
    GroupTracker components = packed.components();
    BlockTracker blocks = packed.blocks();
    GroupTracker twoEdge = packed.twoEdge();
    for (int root = 0; root < clusters.parts(); root++) {
      if (clusters.firstChange(root) != NONE) {
        take(root);
        change(root, after);
        if (components != null) {
          difference.ofComponents(components);
        }
        if (blocks != null) {
          difference.ofBlocks(blocks.window());
        }
        if (twoEdge != null) {
          difference.ofTwoEdge(twoEdge);
        }
        put(root, after);
      }
    }
  }

  /** Completes the records, once the trackers have reported and before they settle. */
  public void close() {
    GroupTracker components = packed.components();
    BlockTracker blocks = packed.blocks();
    GroupTracker twoEdge = packed.twoEdge();
    for (int i = 0; i < written.size(); i++) {
      records.fillInIds(
          written.getInt(i),
          components == null ? null : components.window(),
          blocks == null ? null : blocks.window(),
          twoEdge == null ? null : twoEdge.window());
    }
    moved.forEach((int address) -> records.announce(address));
    gone.forEach((int ref) -> directory.remove(ref));
    records.compactIfSparse();
  }

  private void unpack(int address) {
    before.clear();
    records.read(address, before);
    records.free(address);
    before.findLinks();
    packed.count(before, -1);
    GraphStore graph = packed.graph();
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
    unpacksAny = true;
    planHandOver(before.components, numbers, packed.components());
    planHandOver(before.twoEdge, numbers, packed.twoEdge());
    BlockTracker blocks = packed.blocks();
    for (int block = 0; blocks != null && block < before.blocks.count; block++) {
      int members = before.blocks.vertices[block];
      long id = before.blocks.ids[block];
      handOvers.add(
          () ->
              blocks.restoreId(numbers[first(members)], numbers[first(withoutFirst(members))], id));
    }
  }

  private void planHandOver(MaskGroups groups, int[] numbers, @Nullable GroupTracker tracker) {
    for (int group = 0; tracker != null && group < groups.count; group++) {
      int vertex = numbers[first(groups.vertices[group])];
      long id = groups.ids[group];
      handOvers.add(() -> tracker.restoreId(vertex, vertex, id));
    }
  }

  private void prefetchIdsToSort() {
    IntArrayList refs = new IntArrayList();
    for (int root = 0; root < clusters.parts() && !directory.ids().hasNoEntry(); root++) {
      if (clusters.firstChange(root) != NONE && clusters.nextPart(root) != NONE) {
        for (int part = root; part != NONE; part = clusters.nextPart(part)) {
          if (!clusters.isFresh(part)) {
            records.listRefs(clusters.address(part), refs);
          }
        }
      }
    }
    directory.ids().prefetch(refs.elements(), 0, refs.size());
  }

  /** Reads a cluster as it was, and frees its records. */
  private void take(int root) {
    before.clear();
    for (int part = root; part != NONE; part = clusters.nextPart(part)) {
      if (clusters.isFresh(part)) {
        before.append(freshRefs.getInt(part), 0);
      } else {
        records.read(clusters.address(part), before);
        records.free(clusters.address(part));
      }
    }
    if (clusters.nextPart(root) != NONE) {
      before.sort(directory.ids());
    }
    before.findLinks();
    packed.count(before, -1);
  }

  private void change(int root, SmallGraph after) {
    after.copy(before);
    for (int i = clusters.firstChange(root); i != NONE; i = clusters.nextChange(i)) {
      after.apply(
          ends.changes().op(i),
          after.numberOf(ends.sources().ref(i)),
          after.numberOf(ends.targets().ref(i)));
    }
    after.findLinks();
    if (packed.options().dropIsolated()) {
      after.dropIsolated();
    }
    after.findGroups();
    packed.count(after, 1);
  }

  private void put(int root, SmallGraph after) {
    boolean wasOneRecord = clusters.nextPart(root) == NONE && !clusters.isFresh(root);
    for (int component = 0; component < after.components.count; component++) {
      int address = records.write(after, component);
      written.add(address);
      if (!wasOneRecord || address != clusters.address(root)) {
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
