package dev.linchpin.flink.internal.state;

import java.io.IOException;
import org.apache.flink.core.memory.DataOutputView;

/**
 * Whether a graph's stored state may hold the id of a vertex that was removed.
 *
 * <p>No id is kept to compare with, and a later change may name the vertex without adding it: the
 * removal of one of its edges, or a late add that is overruled. So once a graph has removed any
 * vertex, every use makes it stale.
 */
public final class ErasureMarks {
  private boolean everRemoved;
  private boolean stale;
  // Both since the spilled pages were last erased. Only a vertex that was there reaches those.
  private boolean removed;
  private boolean spilled;

  /** Whether there may be anything to erase. */
  public boolean isStale() {
    return stale;
  }

  /** Whether a vertex was removed at any time, or may have been. */
  public boolean mayHaveRemoved() {
    return everRemoved || stale;
  }

  /** Records that something of the graph may be stored. */
  public void markUse() {
    stale |= everRemoved;
  }

  /** Records the removal of a vertex, whether or not the graph had it. */
  public void markRemoval() {
    everRemoved = true;
    stale = true;
    removed = true;
  }

  void markSpilled(boolean isSpilled) {
    spilled |= isSpilled;
  }

  /** Returns whether earlier values of the spilled pages may hold an id. */
  boolean clear() {
    boolean inSpilledPages = removed && spilled;
    spilled &= !inSpilledPages;
    removed = false;
    stale = false;
    return inSpilledPages;
  }

  /** Zeros stand for a graph of format 1 or 2, which does not say, and so is erased once. */
  void save(DataOutputView header) throws IOException {
    for (boolean mark : new boolean[] {everRemoved, !stale, !removed, !spilled}) {
      header.writeBoolean(mark);
    }
  }

  void restore(ByteInput header) throws IOException {
    everRemoved = header.readBoolean();
    stale = !header.readBoolean();
    removed = !header.readBoolean();
    spilled = !header.readBoolean();
  }
}
