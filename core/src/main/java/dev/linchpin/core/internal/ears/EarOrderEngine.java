package dev.linchpin.core.internal.ears;

import static dev.linchpin.core.internal.block.BlockForest.NONE;

import dev.linchpin.core.internal.Scratch;
import dev.linchpin.core.internal.Structure;
import dev.linchpin.core.internal.Tuning;
import dev.linchpin.core.internal.Workers;
import dev.linchpin.core.internal.block.BlockForest;
import dev.linchpin.core.internal.graph.Delta;
import dev.linchpin.core.internal.graph.EdgeList;
import dev.linchpin.core.internal.graph.Graph;
import dev.linchpin.core.internal.group.Partition;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/**
 * Blocks and components from ear orders; the package comment explains the method.
 *
 * <p>An insertion inside a block, and a deletion that leaves every vertex a witness, take constant
 * time or one scan of a row, and are done in parallel. Any other change costs the edges of the
 * vertices that it loosens. That number has no better bound than the block's size, so work is
 * counted, and a block or the whole graph is searched afresh when that is cheaper. About 70 bytes a
 * vertex, and none an edge.
 */
public final class EarOrderEngine implements Structure {
  private static final int EDGES_WORTH_THREADS = 2048;
  private static final int COST_OF_A_VERTEX = 4;

  // What a deleted edge did, as bits.
  private static final int SOURCE_LOOSE = 1;
  private static final int TARGET_LOOSE = 2;
  private static final int POLES_PARTED = 4;
  private static final int NO_VERTEX = Integer.MAX_VALUE;

  private final Graph graph;
  private final BlockForest forest;
  private final Partition components;
  private final Workers workers;
  private final Tuning tuning;
  private final Orders orders = new Orders();
  private final OrderedForest ordered;
  private final Trees trees;
  private final CycleMerger merger;
  private final LooseSearch search;
  private final Placement placement;
  private final BlockRepair repair;
  private final IntArrayList looseSlots = new IntArrayList();
  private boolean stale;
  private long rebuilds;

  public EarOrderEngine(
      Graph graph, BlockForest forest, Partition components, Workers workers, Tuning tuning) {
    this.graph = graph;
    this.forest = forest;
    this.components = components;
    this.workers = workers;
    this.tuning = tuning;
    ordered = new OrderedForest(graph.links(), forest, orders);
    trees = new Trees(graph.links(), components, forest, ordered);
    merger = new CycleMerger(forest, orders);
    search = new LooseSearch(forest);
    placement = new Placement(forest, orders, ordered);
    repair = new BlockRepair(graph.links(), forest, orders, ordered, search, placement, tuning);
  }

  /** Merges blocks at once, and leaves their loose vertices to be placed with the deletions'. */
  @Override
  public void insert(Delta delta) {
    grow();
    delta.addedVertices().forEach((int vertex) -> trees.setRoot(vertex));
    EdgeList crossing = acrossBlocks(delta.links().inserted());
    long changes = crossing.size() + (long) delta.edges().deleted().size();
    stale = tuning.shouldRebuild(4 * COST_OF_A_VERTEX * changes, rebuildCost());
    if (stale || crossing.size() == 0) {
      return;
    }
    trees.join(crossing);
    for (int i = 0; i < crossing.size() && !stale; i++) {
      if (forest.commonBlock(crossing.source(i), crossing.target(i)) == NONE) {
        merger.merge(crossing.source(i), crossing.target(i), looseSlots);
        stale = tuning.shouldRebuild((long) COST_OF_A_VERTEX * looseSlots.size(), rebuildCost());
      }
    }
  }

  @Override
  public void delete(Delta delta) {
    if (stale) {
      rebuilds++;
      rebuild();
    } else {
      LongArrayList damage = new LongArrayList();
      listLooseSlots(damage);
      listLostWitnesses(delta.links().deleted(), damage);
      mend(damage);
    }
    Scratch.clear(looseSlots);
  }

  @Override
  public void rebuild() {
    grow();
    int limit = graph.vertices().limit();
    for (int vertex = 0; vertex < limit; vertex++) {
      if (graph.vertices().isPresent(vertex)) {
        search.await(vertex);
      }
    }
    BlockRows rows = new BlockRows(graph.links(), ordered, NONE);
    placement.reuseLabels(true);
    for (int root = 0; root < limit; root++) {
      if (search.isWaiting(root)) {
        search.run(rows, root, NONE);
        forest.setParent(root, NONE);
        placement.place(search, NONE);
        components.regroup(search.vertices(), 0, search.size());
        trees.setRoot(root);
      }
    }
    placement.reuseLabels(false);
    search.release();
  }

  @Override
  public long rebuilds() {
    return rebuilds;
  }

  @Override
  public long estimatedBytes() {
    return orders.estimatedBytes() + trees.estimatedBytes() + 10L * graph.vertices().capacity();
  }

  @Override
  public void checkInvariants() {
    new EarInvariants(graph, forest, orders, ordered).check(components, trees);
  }

  private void grow() {
    int capacity = graph.vertices().capacity();
    orders.grow(capacity);
    trees.grow(capacity);
    merger.grow(capacity);
    search.grow(capacity);
  }

  /** In edges scanned. */
  private long rebuildCost() {
    return 256 + (long) COST_OF_A_VERTEX * graph.vertices().count() + graph.linkCount();
  }

  private EdgeList acrossBlocks(EdgeList inserted) {
    boolean[] crosses = new boolean[inserted.size()];
    workers.forEachRange(
        crosses.length,
        tuning.grain(4 * EDGES_WORTH_THREADS),
        (worker, from, to) -> {
          for (int i = from; i < to; i++) {
            crosses[i] = forest.commonBlock(inserted.source(i), inserted.target(i)) == NONE;
          }
        });
    EdgeList crossing = new EdgeList(false);
    for (int i = 0; i < crosses.length; i++) {
      if (crosses[i]) {
        crossing.add(inserted.source(i), inserted.target(i));
      }
    }
    return crossing;
  }

  /** Damage is a list of blocks, each with a vertex to loosen or, for parted poles, none. */
  private void listLooseSlots(LongArrayList damage) {
    for (int i = 0; i < looseSlots.size(); i++) {
      int slot = looseSlots.getInt(i);
      int owner = Orders.owner(slot);
      if (!Orders.isHeadSlot(slot)) {
        if (orders.isLoose(slot)) {
          damage.add(EdgeList.key(forest.parent(owner), owner));
        }
      } else if (forest.members().size(owner) > 0) {
        damage.add(EdgeList.key(owner, forest.head(owner)));
      }
    }
  }

  private void listLostWitnesses(EdgeList deleted, LongArrayList damage) {
    byte[] effects = new byte[deleted.size()];
    workers.forEachRange(
        effects.length,
        tuning.grain(EDGES_WORTH_THREADS),
        (worker, from, to) -> {
          for (int i = from; i < to; i++) {
            effects[i] = (byte) replaceWitnesses(deleted.source(i), deleted.target(i));
          }
        });
    for (int i = 0; i < effects.length; i++) {
      if (effects[i] != 0) {
        int block = forest.commonBlock(deleted.source(i), deleted.target(i));
        if ((effects[i] & SOURCE_LOOSE) != 0) {
          damage.add(EdgeList.key(block, deleted.source(i)));
        }
        if ((effects[i] & TARGET_LOOSE) != 0) {
          damage.add(EdgeList.key(block, deleted.target(i)));
        }
        if ((effects[i] & POLES_PARTED) != 0) {
          damage.add(EdgeList.key(block, NO_VERTEX));
        }
      }
    }
  }

  private int replaceWitnesses(int source, int target) {
    int block = forest.commonBlock(source, target);
    if (forest.isBridge(block)) {
      return POLES_PARTED;
    }
    int sourceSlot = ordered.slot(block, source);
    int targetSlot = ordered.slot(block, target);
    if (orders.isLoose(sourceSlot) || orders.isLoose(targetSlot)) {
      return 0;
    }
    if (orders.arePoles(sourceSlot, targetSlot)) {
      return POLES_PARTED;
    }
    boolean rising = orders.rank(sourceSlot) < orders.rank(targetSlot);
    int effect = 0;
    if (orders.witness(sourceSlot, rising) == target
        && !ordered.replaceWitness(block, source, rising)) {
      effect |= SOURCE_LOOSE;
    }
    if (orders.witness(targetSlot, !rising) == source
        && !ordered.replaceWitness(block, target, !rising)) {
      effect |= TARGET_LOOSE;
    }
    return effect;
  }

  private void mend(LongArrayList damage) {
    if (damage.isEmpty()) {
      return;
    }
    long[] sorted = damage.elements();
    Arrays.sort(sorted, 0, damage.size());
    IntArrayList newRoots = new IntArrayList();
    for (int i = 0; i < damage.size(); ) {
      int block = EdgeList.sourceOf(sorted[i]);
      repair.begin(block);
      for (; i < damage.size() && EdgeList.sourceOf(sorted[i]) == block; i++) {
        if (EdgeList.targetOf(sorted[i]) == NO_VERTEX) {
          repair.partPoles();
        } else {
          repair.loosen(EdgeList.targetOf(sorted[i]));
        }
      }
      repair.finish(newRoots);
    }
    search.release();
    trees.split(newRoots);
  }
}
