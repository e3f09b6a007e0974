package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.analysis.Structure;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.core.internal.util.Tuning;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Blocks, bridges and cut vertices by the batch algorithms of Haryan, Ramakrishna, Kothapalli and
 * Banerjee, "Shared-Memory Parallel Algorithms for Fully Dynamic Maintenance of 2-Connected
 * Components" (IPDPS 2022).
 *
 * <p>A batch of non-tree edges costs the union of their fundamental cycles. A deleted tree edge
 * also costs the rows below it in its block, and the cycles that ran through it. Joining or parting
 * trees, or blocks, costs the smaller one. A lost link that splits nothing costs a search until its
 * ends meet. A window that would cost more than a rebuild, O(n + m log n), becomes one. The memory
 * is 32 bytes a vertex and about 48 a base edge, of which there is at most one a non-tree edge.
 *
 * <p>Unlike the paper, it keeps a forest over vertices that come and go; stores no {@code sup}
 * sets; never sweeps the vertices or recomputes an LCA graph; walks overlapping long cycles once;
 * and keeps the blocks themselves, not only the cut vertices and bridges.
 */
public final class CycleWalks implements Structure {
  private static final int STEPS_A_REVERSED_LINK = 4;

  final CycleWalkState context;
  private final BlockForest blocks;
  private final LinkedForest forest = new LinkedForest();
  private final TreeLabels trees;
  private final WorkBudget budget;
  private final CycleCounter walker;
  private final BlockUpdater keeper;

  // Until the first deletion this is the paper's incremental algorithm, which needs no exact
  // counts: an edge inside a block changes nothing, so its cycle is not walked until then.
  private boolean incremental = true;
  final EdgeList unwalked = new EdgeList(false);
  private boolean givenUp;
  private long rebuilds;

  /** Keeps {@code blocks} right for a graph that is still empty. */
  public CycleWalks(Graph graph, BlockForest blocks, Workers workers, Tuning tuning) {
    this.blocks = blocks;
    VertexMarks marks = new VertexMarks();
    budget = new WorkBudget(graph, tuning);
    trees = new TreeLabels(graph, forest, budget);
    walker = new CycleCounter(forest, marks, budget, workers, tuning);
    keeper = new BlockUpdater(forest, blocks, marks, budget);
    context = new CycleWalkState(graph, blocks, forest, trees, marks, budget, workers, tuning);
  }

  @Override
  public void insert(Delta delta) {
    grow();
    budget.openWindow();
    incremental &= delta.edges().deleted().size() == 0;
    long cycles = (long) delta.size() + (incremental ? 0 : unwalked.size());
    givenUp =
        budget.forestIsWornOut()
            || !budget.affords(CycleCounter.STEPS_A_CYCLE * cycles)
            || !insertBatch(delta.links().inserted());
  }

  @Override
  public void delete(Delta delta) {
    if (givenUp || !deleteBatch(delta.links().deleted())) {
      rebuilds++;
      rebuild();
    } else {
      budget.closeWindow(delta.size());
    }
  }

  @Override
  public void rebuild() {
    grow();
    unwalked.clear();
    new StaticBuild(context).run();
    budget.rebuilt();
  }

  @Override
  public long rebuilds() {
    return rebuilds;
  }

  @Override
  public long estimatedBytes() {
    long marks = 4L * forest.capacity();
    return forest.estimatedBytes() + trees.estimatedBytes() + marks + 12L * unwalked.size();
  }

  private void grow() {
    int capacity = context.graph().vertices().capacity();
    if (capacity > forest.capacity()) {
      forest.grow(capacity);
      trees.grow(capacity);
      context.marks().grow(capacity);
    }
  }

  /** The paper's Algorithms 1 and 2. Like the deletions, it says whether it kept to the budget. */
  private boolean insertBatch(EdgeList edges) {
    EdgeList nonTree = new EdgeList(false);
    for (int i = 0; i < edges.size(); i++) {
      int u = edges.source(i);
      int v = edges.target(i);
      if (incremental && blocks.commonBlock(u, v) != NONE) {
        unwalked.add(u, v);
      } else if (trees.together(u, v)) {
        nonTree.add(u, v);
      } else if (budget.isExhausted()) {
        return false;
      } else if (trees.size(u) <= trees.size(v)) {
        hangTree(u, v);
      } else {
        hangTree(v, u);
      }
    }
    if (!incremental && unwalked.size() > 0) {
      walker.add(unwalked);
      unwalked.clear();
    }
    forest.watch();
    walker.add(nonTree);
    keeper.mergeAlongNewLinks();
    return !budget.isExhausted();
  }

  private void hangTree(int vertex, int below) {
    trees.join(vertex, below);
    if (forest.parent(vertex) != NONE) {
      IntArrayList path = forest.pathToRoot(vertex);
      budget.spend(STEPS_A_REVERSED_LINK * forest.reverse(path));
      forest.dropAll();
      keeper.reverse(path);
    }
    forest.setParent(vertex, below);
    blocks.setParent(vertex, blocks.newBlock(below));
  }

  /** The paper's Algorithm 3. */
  private boolean deleteBatch(EdgeList edges) {
    if (edges.size() == 0) {
      return true;
    }
    EdgeList nonTree = new EdgeList(false);
    IntArrayList cuts = new IntArrayList();
    IntArrayList bridges = new IntArrayList();
    for (int i = 0; i < edges.size(); i++) {
      int u = edges.source(i);
      int v = edges.target(i);
      int child = forest.parent(u) == v ? u : forest.parent(v) == u ? v : NONE;
      if (child == NONE) {
        nonTree.add(u, v);
      } else {
        (blocks.isBridge(blocks.parent(child)) ? bridges : cuts).add(child);
      }
    }
    walker.remove(nonTree);
    IntArrayList rehung = new IntArrayList(bridges);
    if (!cuts.isEmpty() && !replaceTreeEdges(cuts, rehung)) {
      return false;
    }
    bridges.forEach(child -> forest.setParent(child, NONE));
    keeper.splitAlongLostLinks(rehung);
    cuts.addAll(bridges);
    for (int i = 0; i < cuts.size() && !budget.isExhausted(); i++) {
      if (forest.parent(cuts.getInt(i)) == NONE) {
        trees.part(cuts.getInt(i));
      }
    }
    return !budget.isExhausted();
  }

  /** Takes out the cycles through the cut edges, mends the forest, and puts the cycles back. */
  private boolean replaceTreeEdges(IntArrayList cuts, IntArrayList rehung) {
    Fragments fragments = new Fragments(cuts, context);
    EdgeList crossing = fragments.crossing();
    if (!budget.affords(2L * CycleCounter.STEPS_A_CYCLE * crossing.size())) {
      return false;
    }
    int[] lengths = walker.remove(crossing);
    cuts.forEach(child -> forest.setParent(child, NONE));
    rehung.addAll(cuts);
    boolean[] inTree = new boolean[crossing.size()];
    fragments.reconnect(
        lengths,
        (edge, vertex, below) -> {
          if (!budget.isExhausted()) {
            IntArrayList path = forest.pathToRoot(vertex);
            budget.spend(STEPS_A_REVERSED_LINK * forest.reverse(path));
            forest.setParent(vertex, below);
            rehung.addAll(path);
            inTree[edge] = true;
          }
        });
    if (budget.isExhausted()) {
      return false;
    }
    EdgeList remaining = new EdgeList(false);
    for (int edge = 0; edge < crossing.size(); edge++) {
      if (!inTree[edge]) {
        remaining.add(crossing.source(edge), crossing.target(edge));
      }
    }
    walker.add(remaining);
    return true;
  }
}
