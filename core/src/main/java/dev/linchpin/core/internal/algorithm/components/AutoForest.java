package dev.linchpin.core.internal.algorithm.components;

import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.algorithm.components.cluster.LevelledForest;
import dev.linchpin.core.internal.analysis.Structure;
import dev.linchpin.core.internal.analysis.StructureContext;
import dev.linchpin.core.internal.groups.Partition;

/**
 * Runs the rooted forest while it is the cheaper, and the cluster forest while it is not. Only one
 * exists at a time, and the choice depends on counts alone.
 *
 * <p>The rooted forest's steps beyond what the cluster forest would take for the same windows add
 * up, and cheap windows pay them off. When they reach the price of building a cluster forest, one
 * is built. What the rooted forest would then cost cannot be known without running it, so it gets
 * another trial after a number of changes in proportion to the graph; each trial that fails soon
 * doubles the next wait, up to a limit. Those changes pay for the trial, so the cluster forest's
 * amortized bound holds throughout. A graph that is too large for a cluster forest's arrays has the
 * rooted forest.
 */
public final class AutoForest implements Structure {
  // The cluster forest's usual costs, in steps of the rooted forest.
  private static final int STEPS_PER_INSERTION = 32;
  private static final int STEPS_PER_DELETION = 192;
  private static final int STEPS_PER_MOVE = 16;

  // Waits for the next trial, in builds of a cluster forest.
  private static final int SHORTEST_WAIT = 4;
  private static final int LONGEST_WAIT = 32;

  private final Graph graph;
  private final Partition groups;
  private final StructureContext context;
  private final int mostVertices;
  Structure engine;
  private boolean outgrown;
  private long workSeen;
  private long excess;
  private long sinceSwitch;
  private int wait;
  private long earlierRebuilds;

  /** Starts with the rooted forest. */
  public AutoForest(StructureContext context, Partition groups) {
    this(context, groups, LevelledForest.MOST_VERTICES);
  }

  /** The same, if a cluster forest held only so many vertices. */
  AutoForest(StructureContext context, Partition groups, int mostVertices) {
    this.mostVertices = mostVertices;
    this.graph = context.graph();
    this.groups = groups;
    this.context = context;
    this.engine = new RootedForest(context, groups);
  }

  @Override
  public void insert(Delta delta) {
    outgrown = isOutgrown();
    if (!outgrown) {
      engine.insert(delta);
    }
  }

  @Override
  public void delete(Delta delta) {
    if (outgrown) {
      switchTo(new RootedForest(context, groups));
      return;
    }
    engine.delete(delta);
    long usual =
        (long) STEPS_PER_INSERTION * delta.links().inserted().size()
            + (long) STEPS_PER_DELETION * delta.links().deleted().size();
    long build = STEPS_PER_INSERTION * (graph.vertices().limit() + graph.linkCount());
    sinceSwitch += usual;
    if (engine instanceof RootedForest rooted) {
      long moves = (long) STEPS_PER_MOVE * groups.moved().size();
      excess = Math.max(0, excess + rooted.work() - workSeen - usual - moves);
      workSeen = rooted.work();
      if (excess > build && fitsClusterForest()) {
        boolean failedSoon = sinceSwitch < wait * build;
        wait = failedSoon ? Math.min(2 * wait, LONGEST_WAIT) : SHORTEST_WAIT;
        switchTo(LevelledForest.sequential(context, groups));
      }
    } else if (sinceSwitch > wait * build) {
      switchTo(new RootedForest(context, groups));
    }
  }

  @Override
  public void rebuild() {
    if (isOutgrown()) {
      switchTo(new RootedForest(context, groups));
      return;
    }
    engine.rebuild();
    workSeen = engine instanceof RootedForest rooted ? rooted.work() : 0;
    excess = 0;
    sinceSwitch = 0;
  }

  @Override
  public long rebuilds() {
    return earlierRebuilds + engine.rebuilds();
  }

  @Override
  public long estimatedBytes() {
    return engine.estimatedBytes();
  }

  private boolean isOutgrown() {
    return !(engine instanceof RootedForest) && !fitsClusterForest();
  }

  private boolean fitsClusterForest() {
    return graph.vertices().capacity() <= mostVertices
        && graph.linkCount() <= LevelledForest.MOST_EDGES;
  }

  private void switchTo(Structure next) {
    earlierRebuilds += engine.rebuilds() + 1;
    engine = next;
    rebuild();
  }
}
