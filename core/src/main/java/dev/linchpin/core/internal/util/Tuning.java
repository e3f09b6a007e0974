package dev.linchpin.core.internal.util;

/**
 * Forces the paths that the structures otherwise choose by cost, so that tests reach them on small
 * graphs. Events are the same under every setting.
 *
 * @param alwaysParallel split even the smallest loop among the threads
 * @param smallComponentLimit the size up to which a component is stored as one record, if the
 *     options allow it
 */
public record Tuning(Rebuild rebuild, boolean alwaysParallel, int smallComponentLimit) {
  public static final Tuning DEFAULT = new Tuning(Rebuild.WHEN_CHEAPER, false, Integer.SIZE);

  /** Keeps no small components, so that the structures see the whole graph. */
  public Tuning(Rebuild rebuild, boolean alwaysParallel) {
    this(rebuild, alwaysParallel, 0);
  }

  /** When a structure is rebuilt from the graph instead of updated. */
  public enum Rebuild {
    WHEN_CHEAPER,
    NEVER,
    ALWAYS
  }

  /** Whether to rebuild, given the counted or estimated costs of both ways. */
  public boolean shouldRebuild(long updateCost, long rebuildCost) {
    return rebuild == Rebuild.ALWAYS
        || (rebuild == Rebuild.WHEN_CHEAPER && updateCost > rebuildCost);
  }

  /** The slice size for a parallel loop that is worth a thread at {@code usual} iterations. */
  public int grain(int usual) {
    return alwaysParallel ? 1 : usual;
  }
}
