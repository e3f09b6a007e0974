package dev.linchpin.core.internal.group;

import static dev.linchpin.core.internal.group.Partition.NONE;

import dev.linchpin.core.internal.graph.EdgeList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How many vertices each group of before shares with each group of now. Groups are known by their
 * index among a partition's touched groups.
 *
 * <p>Most groups take part in one pair, so a pair is first looked for as the first pair of either
 * of its groups, and only the rest are hashed.
 */
public final class Overlaps {
  private final IntArrayList befores = new IntArrayList();
  private final IntArrayList afters = new IntArrayList();
  private final IntArrayList shared = new IntArrayList();
  private final int[] firstOfBefore;
  private final int[] firstOfAfter;
  private @Nullable Long2IntOpenHashMap others;

  public Overlaps(int groups) {
    firstOfBefore = new int[groups];
    firstOfAfter = new int[groups];
    Arrays.fill(firstOfBefore, NONE);
    Arrays.fill(firstOfAfter, NONE);
  }

  /** Counts the members that the lineage's groups share, from what moved. */
  public void addMembers(Partition partition, Lineage lineage) {
    int[] leavers = new int[firstOfBefore.length];
    IntArrayList moved = partition.moved();
    for (int i = 0; i < moved.size(); i++) {
      int vertex = moved.getInt(i);
      int before = partition.touchIndex(partition.groupBefore(vertex));
      int after = partition.touchIndex(partition.groupOf(vertex));
      if (before != after && lineage.existed(before)) {
        leavers[before]++;
        if (lineage.exists(after)) {
          add(before, after, 1);
        }
      }
    }
    for (int group = 0; group < leavers.length; group++) {
      int stayers = partition.sizeBefore(group) - leavers[group];
      if (stayers > 0 && lineage.existed(group) && lineage.exists(group)) {
        add(group, group, stayers);
      }
    }
  }

  public void add(int before, int after, int count) {
    int pair = find(before, after);
    if (pair == size()) {
      befores.add(before);
      afters.add(after);
      shared.add(0);
    }
    shared.elements()[pair] += count;
  }

  public int size() {
    return shared.size();
  }

  public int before(int pair) {
    return befores.getInt(pair);
  }

  public int after(int pair) {
    return afters.getInt(pair);
  }

  public int shared(int pair) {
    return shared.getInt(pair);
  }

  /** The pair's number, which for a new pair is {@link #size}. */
  private int find(int before, int after) {
    int byBefore = firstOfBefore[before];
    if (byBefore != NONE && after(byBefore) == after) {
      return byBefore;
    }
    int byAfter = firstOfAfter[after];
    if (byAfter != NONE && before(byAfter) == before) {
      return byAfter;
    }
    if (byBefore == NONE || byAfter == NONE) {
      firstOfBefore[before] = byBefore == NONE ? size() : byBefore;
      firstOfAfter[after] = byAfter == NONE ? size() : byAfter;
      return size();
    }
    if (others == null) {
      others = new Long2IntOpenHashMap();
      others.defaultReturnValue(NONE);
    }
    int known = others.putIfAbsent(EdgeList.key(before, after), size());
    return known == NONE ? size() : known;
  }
}
