package dev.linchpin.benchmarks.workload;

import dev.linchpin.core.ChangeBatch;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongLists;

/**
 * A graph on the vertices 0 to n - 1, and its endless stream of changes. Every window that is drawn
 * changes {@link #edges}. {@link Workloads} makes them.
 */
public final class Workload {
  private final String name;
  private final int vertices;
  private final EdgePool present;
  private final EdgeSupply absent;
  private final LongList flapping;
  private boolean flappingPresent = true;

  /** The flapping edges are in neither pool: they go, or come back, in every window that can. */
  Workload(String name, int vertices, EdgePool present, EdgeSupply absent, LongList flapping) {
    this.name = name;
    this.vertices = vertices;
    this.present = present;
    this.absent = absent;
    this.flapping = flapping;
  }

  /** What tables call the graph. */
  public String name() {
    return name;
  }

  /** The number of vertices, lone ones included. */
  public int vertices() {
    return vertices;
  }

  /** The edges that are present now. */
  public int edgeCount() {
    return present.edges().size() + (flappingPresent ? flapping.size() : 0);
  }

  /** The present {@link Edges}, in random order. Valid until the next window is drawn. */
  public LongList edges() {
    if (flapping.isEmpty() || !flappingPresent) {
      return LongLists.unmodifiable(present.edges());
    }
    LongList all = new LongArrayList(present.edges());
    all.addAll(flapping);
    return all;
  }

  /** The whole graph: its vertices in order, then its edges. */
  public ChangeBatch toBatch(boolean weighted) {
    ChangeBatch batch = new ChangeBatch();
    for (int vertex = 0; vertex < vertices; vertex++) {
      batch.addVertex(vertex);
    }
    LongList edges = edges();
    for (int i = 0; i < edges.size(); i++) {
      long edge = edges.getLong(i);
      batch.add(Edges.source(edge), Edges.target(edge), weighted ? Edges.weight(edge) : 1);
    }
    return batch;
  }

  /** Half removals and half additions; a coin decides an odd one. */
  public Window next(int size) {
    int removals = size / 2 + (size % 2 == 1 && present.coin() ? 1 : 0);
    return next(removals, size - removals);
  }

  /**
   * Removes random present edges and adds edges that were absent before this window. It has fewer
   * of either where there are no more.
   */
  public Window next(int removals, int additions) {
    int going = flappingPresent && removals >= flapping.size() ? flapping.size() : 0;
    int coming = !flappingPresent && additions >= flapping.size() ? flapping.size() : 0;
    LongList removed = present.take(removals - going);
    LongList added = absent.take(additions - coming);
    present.release(added);
    absent.release(removed);
    if (going + coming > 0) {
      (flappingPresent ? removed : added).addAll(flapping);
      flappingPresent = !flappingPresent;
    }
    return new Window(removed, added);
  }

  /** Edges that a window could add; they stay absent. */
  LongList sampleAbsent(int count) {
    LongList sample = absent.take(count);
    absent.release(sample);
    return sample;
  }
}
