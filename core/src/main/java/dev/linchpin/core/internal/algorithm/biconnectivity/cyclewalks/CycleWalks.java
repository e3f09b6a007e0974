package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.ComponentSplitter;
import dev.linchpin.core.internal.analysis.RebuildingStructure;
import dev.linchpin.core.internal.analysis.StructureContext;
import dev.linchpin.core.internal.groups.Partition;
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
public final class CycleWalks extends RebuildingStructure {
  private static final int STEPS_A_REVERSED_LINK = 4;
  private static final int STEPS_A_MOVE = 2;

  final CycleWalkState state;
  private final BlockForest blocks;
  private final CycleForest forest = new CycleForest();
  private final Partition components;
  private final ComponentSplitter splitter;
  private final WorkBudget budget;
  private final CycleCounter cycles;
  private final BlockUpdater blockUpdater;

  // Until the first deletion this is the paper's incremental algorithm, which needs no exact
  // counts: an edge inside a block changes nothing, so its cycle is not walked until then.
  private boolean incremental = true;
  final EdgeList unwalked = new EdgeList(false);

  /** Keeps the blocks and the components right for a graph that is still empty. */
  public CycleWalks(StructureContext context, BlockForest blocks, Partition components) {
    super(context);
    this.blocks = blocks;
    this.components = components;
    splitter = new ComponentSplitter(graph, components);
    budget = new WorkBudget(graph, tuning);
    state = new CycleWalkState(context, blocks, forest, components, new VertexMarks(), budget);
    cycles = new CycleCounter(state);
    blockUpdater = new BlockUpdater(forest, blocks, state.marks(), budget);
  }

  @Override
  protected boolean tryInsert(Delta delta) {
    grow();
    delta
        .addedVertices()
        .forEach((int vertex) -> components.setHead(components.groupOf(vertex), vertex));
    budget.openWindow();
    incremental &= delta.edges().deleted().size() == 0;
    long toWalk = (long) delta.size() + (incremental ? 0 : unwalked.size());
    return !budget.forestHasDegraded()
        && budget.affords(CycleCounter.STEPS_A_CYCLE * toWalk)
        && insertBatch(delta.links().inserted());
  }

  @Override
  protected boolean tryDelete(Delta delta) {
    boolean done = deleteBatch(delta.links().deleted());
    budget.closeWindow(delta.size());
    return done;
  }

  @Override
  public void rebuild() {
    grow();
    unwalked.clear();
    new StaticBuild(state).run();
    budget.rebuilt();
  }

  @Override
  public long estimatedBytes() {
    return 32L * forest.capacity() + 48 * forest.baseEdges.size() + 12L * unwalked.size();
  }

  private void grow() {
    int capacity = graph.vertices().capacity();
    if (capacity > forest.capacity()) {
      forest.grow(capacity);

      state.marks().grow(capacity);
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
      } else if (components.groupOf(u) == components.groupOf(v)) {
        nonTree.add(u, v);
      } else if (budget.isExhausted()) {
        return false;
      } else if (components.size(components.groupOf(u)) <= components.size(components.groupOf(v))) {
        attachTree(u, v);
      } else {
        attachTree(v, u);
      }
    }
    if (!incremental && unwalked.size() > 0) {
      cycles.add(unwalked);
      unwalked.clear();
    }
    forest.watch();
    cycles.add(nonTree);
    blockUpdater.mergeAlongNewLinks();
    return !budget.isExhausted();
  }

  private void attachTree(int vertex, int below) {
    budget.spend((long) STEPS_A_MOVE * components.size(components.groupOf(vertex)));
    components.absorb(components.groupOf(below), components.groupOf(vertex));
    if (forest.parent(vertex) != NONE) {
      IntArrayList path = forest.pathToRoot(vertex);
      budget.spend(STEPS_A_REVERSED_LINK * forest.reverse(path));
      forest.dropAll();
      blockUpdater.reverse(path);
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
    cycles.remove(nonTree);
    IntArrayList reparented = new IntArrayList(bridges);
    if (!cuts.isEmpty() && !replaceTreeEdges(cuts, reparented)) {
      return false;
    }
    bridges.forEach(child -> forest.setParent(child, NONE));
    blockUpdater.splitAlongLostLinks(reparented);
    if (budget.isExhausted()) {
      return false;
    }
    cuts.addAll(bridges);
    cuts.removeIf((int child) -> forest.parent(child) != NONE);
    splitter.split(cuts);
    return true;
  }

  /** Takes out the cycles through the cut edges, repairs the forest, and puts the cycles back. */
  private boolean replaceTreeEdges(IntArrayList cuts, IntArrayList reparented) {
    Fragments fragments = new Fragments(cuts, state);
    EdgeList crossing = fragments.crossing;
    if (!budget.affords(2L * CycleCounter.STEPS_A_CYCLE * crossing.size())) {
      return false;
    }
    int[] lengths = cycles.remove(crossing);
    cuts.forEach(child -> forest.setParent(child, NONE));
    reparented.addAll(cuts);
    boolean[] inTree = new boolean[crossing.size()];
    fragments.reconnect(
        lengths,
        (edge, vertex, below) -> {
          if (!budget.isExhausted()) {
            IntArrayList path = forest.pathToRoot(vertex);
            budget.spend(STEPS_A_REVERSED_LINK * forest.reverse(path));
            forest.setParent(vertex, below);
            reparented.addAll(path);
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
    cycles.add(remaining);
    return true;
  }
}
