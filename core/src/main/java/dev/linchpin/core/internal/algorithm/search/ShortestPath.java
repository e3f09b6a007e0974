package dev.linchpin.core.internal.algorithm.search;

import it.unimi.dsi.fastutil.Hash;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds, of the shortest paths between two vertices, the one whose ids come first.
 *
 * <p>It searches level by level from both ends, always from the one whose level has fewer links,
 * until two levels touch. On a small-world graph that reads a few rows; on a map, about all
 * vertices that are nearer to an end than half of the distance.
 */
public final class ShortestPath {
  // Finding a neighbour in a row costs about as much as reading so many.
  private static final int READS_FOR_A_LOOK_UP = 4;

  private final ComponentView view;

  /** The vertices at one distance from an end. */
  private final class Level {
    final IntArrayList list = new IntArrayList();
    final IntOpenHashSet set;
    long volume;

    Level(int expected) {
      set = new IntOpenHashSet(expected, Hash.FAST_LOAD_FACTOR);
    }

    Level with(int vertex) {
      if (set.add(vertex)) {
        list.add(vertex);
        volume += view.degree(vertex);
      }
      return this;
    }
  }

  public ShortestPath(ComponentView view) {
    this.view = view;
  }

  /** The ids along the path, both ends included; none if there is no path. */
  public List<String> between(int from, int to) {
    if (from == to) {
      return List.of(view.name(from));
    }
    List<Level> outward = new ArrayList<>(List.of(new Level(1).with(from)));
    List<Level> inward = new ArrayList<>(List.of(new Level(1).with(to)));
    while (true) {
      Level meeting = touching(last(outward), last(inward));
      if (!meeting.list.isEmpty()) {
        return trace(outward, meeting, inward);
      }
      if (!extend(last(outward).volume <= last(inward).volume ? outward : inward)) {
        return List.of();
      }
    }
  }

  /** False if there is no further level. */
  private boolean extend(List<Level> levels) {
    Level last = last(levels);
    Level before = levels.get(Math.max(0, levels.size() - 2));
    Level next = new Level((int) Math.min(last.volume / 2, view.vertexLimit()));
    for (int k = 0; k < last.list.size(); k++) {
      int vertex = last.list.getInt(k);
      for (int i = 0; i < view.degree(vertex); i++) {
        int neighbor = view.neighbor(vertex, i);
        if (!last.set.contains(neighbor) && !before.set.contains(neighbor)) {
          next.with(neighbor);
        }
      }
    }
    levels.add(next);
    return !next.list.isEmpty();
  }

  /**
   * Narrows the outward levels to those on a shortest path, and takes the first id at each step.
   */
  private List<String> trace(List<Level> outward, Level meeting, List<Level> inward) {
    List<Level> steps = new ArrayList<>(inward);
    steps.add(meeting);
    for (int i = outward.size() - 2; i >= 0; i--) {
      steps.add(touching(outward.get(i), last(steps)));
    }
    int vertex = last(steps).list.getInt(0);
    List<String> path = new ArrayList<>(List.of(view.name(vertex)));
    for (int i = steps.size() - 2; i >= 0; i--) {
      IntArrayList choices = touching(steps.get(i), new Level(1).with(vertex)).list;
      vertex = choices.intStream().reduce(view::firstById).orElseThrow();
      path.add(view.name(vertex));
    }
    return List.copyOf(path);
  }

  /** Those of one level that have a link to the other. */
  private Level touching(Level level, Level other) {
    Level found = new Level(1);
    boolean fromLevel = level.volume <= other.volume;
    Level near = fromLevel ? level : other;
    Level far = fromLevel ? other : level;
    for (int k = 0; k < near.list.size(); k++) {
      int vertex = near.list.getInt(k);
      boolean readsRow = view.degree(vertex) <= (long) READS_FOR_A_LOOK_UP * far.list.size();
      for (int i = 0, count = readsRow ? view.degree(vertex) : far.list.size(); i < count; i++) {
        int candidate = readsRow ? view.neighbor(vertex, i) : far.list.getInt(i);
        if (readsRow ? far.set.contains(candidate) : view.areLinked(vertex, candidate)) {
          found.with(fromLevel ? vertex : candidate);
        }
      }
    }
    return found;
  }

  private static Level last(List<Level> levels) {
    return levels.get(levels.size() - 1);
  }
}
