package dev.linchpin.core.internal.analysis;

import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.util.Tuning;

/** A structure that gives up on a window, and is rebuilt from the graph, where that is cheaper. */
public abstract class RebuildingStructure implements Structure {
  protected final StructureContext context;
  protected final Graph graph;
  protected final Tuning tuning;
  protected long rebuilds;
  private boolean gaveUp;

  protected RebuildingStructure(StructureContext context) {
    this.context = context;
    graph = context.graph();
    tuning = context.tuning();
  }

  /** As {@link #insert}, but it may stop in any state and return false. */
  protected abstract boolean tryInsert(Delta delta);

  /** The same for {@link #delete}. It is called only if the insertions succeeded. */
  protected abstract boolean tryDelete(Delta delta);

  /** Ends a window that was given up. */
  protected void fallBack(Delta delta) {
    rebuild();
  }

  public StructureContext context() {
    return context;
  }

  @Override
  public final void insert(Delta delta) {
    gaveUp = !tryInsert(delta);
  }

  @Override
  public void delete(Delta delta) {
    if (gaveUp || !tryDelete(delta)) {
      rebuilds++;
      fallBack(delta);
    }
  }

  @Override
  public final long rebuilds() {
    return rebuilds;
  }
}
