package dev.linchpin.core.internal.groups;

import static dev.linchpin.core.internal.groups.Partition.NONE;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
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

  Overlaps(int groups) {
    firstOfBefore = Scratch.filled(groups, NONE);
    firstOfAfter = Scratch.filled(groups, NONE);
  }

  /** Counts so many vertices as having gone from one group to another. */
  public void add(int before, int after, int count) {
    if (!addIfKnown(before, after, count)) {
      index(before, after, size());
      befores.add(before);
      afters.add(after);
      shared.add(count);
    }
  }

  /** Adds to a pair only if it is there already, and tells whether it is. */
  public boolean addIfKnown(int before, int after, int count) {
    int pair = find(before, after);
    if (pair != NONE) {
      shared.elements()[pair] += count;
    }
    return pair != NONE;
  }

  /** The number of pairs of groups that overlap. */
  public int size() {
    return shared.size();
  }

  /** The pair's group of before the window. */
  public int before(int pair) {
    return befores.getInt(pair);
  }

  /** The pair's group of now. */
  public int after(int pair) {
    return afters.getInt(pair);
  }

  int shared(int pair) {
    return shared.getInt(pair);
  }

  private int find(int before, int after) {
    int byBefore = firstOfBefore[before];
    if (byBefore != NONE && after(byBefore) == after) {
      return byBefore;
    }
    int byAfter = firstOfAfter[after];
    if (byAfter != NONE && before(byAfter) == before) {
      return byAfter;
    }
    return byBefore == NONE || byAfter == NONE || others == null
        ? NONE
        : others.get(EdgeList.key(before, after));
  }

  private void index(int before, int after, int pair) {
    if (firstOfBefore[before] != NONE && firstOfAfter[after] != NONE) {
      if (others == null) {
        others = new Long2IntOpenHashMap();
        others.defaultReturnValue(NONE);
      }
      others.put(EdgeList.key(before, after), pair);
    }
    firstOfBefore[before] = firstOfBefore[before] == NONE ? pair : firstOfBefore[before];
    firstOfAfter[after] = firstOfAfter[after] == NONE ? pair : firstOfAfter[after];
  }
}
