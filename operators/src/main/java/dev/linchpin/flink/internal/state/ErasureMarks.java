package dev.linchpin.flink.internal.state;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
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
  // Both since the cold pages were last erased. Only a vertex that was there reaches those.
  private boolean removed;
  private boolean spilled;

  ErasureMarks() {}

  /** Whether there may be anything to erase. */
  public boolean isStale() {
    return stale;
  }

  /** Whether a vertex was removed at any time, or may have been. */
  public boolean mayHaveRemoved() {
    return everRemoved || stale;
  }

  /** Notes that something of the graph may be stored. */
  public void noteUse() {
    stale |= everRemoved;
  }

  /** Notes the removal of a vertex, whether or not the graph had it. */
  public void noteRemoval() {
    everRemoved = true;
    stale = true;
    removed = true;
  }

  /**
   * Whether any of the changes may remove a vertex.
   *
   * @param ofRows whether they are of a table, where a vertex goes with its last row
   */
  public static boolean removesVertex(ChangeColumns changes, boolean ofRows) {
    for (int row = 0; row < changes.size(); row++) {
      if (changes.op(row) == Op.REMOVE_VERTEX || (ofRows && changes.op(row) == Op.REMOVE)) {
        return true;
      }
    }
    return false;
  }

  void noteSpill() {
    spilled = true;
  }

  /** Returns whether earlier values of the cold pages may hold an id. */
  boolean clear() {
    boolean inColdPages = removed && spilled;
    spilled &= !inColdPages;
    removed = false;
    stale = false;
    return inColdPages;
  }

  void save(DataOutputView header) throws IOException {
    header.writeBoolean(everRemoved);
    header.writeBoolean(stale);
    header.writeBoolean(removed);
    header.writeBoolean(spilled);
  }

  /** Formats 1 and 2 do not say what was removed, so they are erased once. */
  void restore(ByteInput header) throws IOException {
    boolean known = header.available() > 0;
    everRemoved = known && header.readBoolean();
    stale = !known || header.readBoolean();
    removed = !known || header.readBoolean();
    spilled = !known || header.readBoolean();
  }
}
