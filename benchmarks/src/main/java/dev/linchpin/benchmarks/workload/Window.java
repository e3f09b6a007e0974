package dev.linchpin.benchmarks.workload;

import dev.linchpin.core.ChangeBatch;
import it.unimi.dsi.fastutil.longs.LongList;

/** Removals of present {@link Edges} and additions of absent ones. No edge occurs twice. */
public record Window(LongList removed, LongList added) {
  /** The number of changes. */
  public int size() {
    return removed.size() + added.size();
  }

  /** The window that undoes this one. */
  public Window inverse() {
    return new Window(added, removed);
  }

  /** Removals and additions in turn; if weighted, with their {@link Edges#weight}. */
  public ChangeBatch toBatch(boolean weighted) {
    ChangeBatch batch = new ChangeBatch();
    for (int i = 0; i < Math.max(removed.size(), added.size()); i++) {
      if (i < removed.size()) {
        batch.remove(Edges.source(removed.getLong(i)), Edges.target(removed.getLong(i)));
      }
      if (i < added.size()) {
        long edge = added.getLong(i);
        batch.add(Edges.source(edge), Edges.target(edge), weighted ? Edges.weight(edge) : 1);
      }
    }
    return batch;
  }
}
