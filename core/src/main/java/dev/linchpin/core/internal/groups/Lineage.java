package dev.linchpin.core.internal.groups;

import static dev.linchpin.core.internal.analysis.EventReport.NO_ID;
import static dev.linchpin.core.internal.groups.Partition.NONE;

import dev.linchpin.core.EventType;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.analysis.EventReport;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntComparator;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * Passes ids from one window's groups of before to its groups of now. Groups are known by their
 * index among a partition's touched groups; one index names both a group of before and one of now.
 *
 * <p>Pairs are taken from the largest overlap down, then by the smaller old id, then by the new
 * group with the smallest vertices; the id passes on if neither side is taken. Groups left over get
 * fresh ids in the order of their smallest vertices. Nothing depends on labels or on what moved.
 */
public final class Lineage {
  private final Partition partition;
  private final GroupIds ids;
  private final SmallestVertices smallest;
  private final long[] knownPairs;
  private final int[] sizesBefore;
  private final int[] sizesAfter;
  private final long[] idsBefore;
  private final long[] idsAfter;
  private final int[] heirs;
  private final int[] ancestors;
  private final Overlaps overlaps;
  private final IntArrayList pairs = new IntArrayList();

  /** The groups of before, or of now. Created and merged are removed and split, seen from there. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Side(long[] ids, int[] sizes, IntUnaryOperator groupOfPair) {}

  /**
   * Takes in the first so many of the partition's touched groups.
   *
   * @param headed whether a group has one more vertex than members, and needs three to count
   */
  public Lineage(
      Partition partition, int groups, GroupIds ids, SmallestVertices smallest, boolean headed) {
    this.partition = partition;
    this.ids = ids;
    this.smallest = smallest;
    knownPairs = new long[groups];
    Arrays.fill(knownPairs, NONE);
    sizesBefore = new int[groups];
    sizesAfter = new int[groups];
    idsBefore = new long[groups];
    idsAfter = new long[groups];
    heirs = new int[groups];
    ancestors = new int[groups];
    Arrays.fill(heirs, NONE);
    Arrays.fill(ancestors, NONE);
    ids.grow(partition.labelCapacity());
    for (int group = 0; group < groups; group++) {
      int label = partition.touched(group);
      sizesBefore[group] = vertices(partition.sizeBefore(group), headed);
      sizesAfter[group] = vertices(partition.size(label), headed);
      idsBefore[group] = ids.of(label);
    }
    overlaps = new Overlaps(groups);
  }

  /** To be filled before {@link #resolve}. */
  public Overlaps overlaps() {
    return overlaps;
  }

  /** Whether this index, which may be {@code NONE}, was a group before. */
  public boolean existed(int group) {
    return group != NONE && group < sizesBefore.length && sizesBefore[group] > 0;
  }

  /** Whether this index, which may be {@code NONE}, is a group now. */
  public boolean exists(int group) {
    return group != NONE && group < sizesAfter.length && sizesAfter[group] > 0;
  }

  /** The id that the group had before the window; none for {@code NONE}. */
  public long idBefore(int group) {
    return group == NONE ? NO_ID : idsBefore[group];
  }

  /** The id that the group has after the window; none for {@code NONE}. */
  public long idAfter(int group) {
    return group == NONE ? NO_ID : idsAfter[group];
  }

  /** The group of now that took this group's id, or {@code NONE}. */
  public int heir(int group) {
    return heirs[group];
  }

  /** The group of before whose id this group took, or {@code NONE}. */
  public int ancestor(int group) {
    return ancestors[group];
  }

  /**
   * Passes on the ids. The groups that are left have none yet.
   *
   * @param least the fewest shared vertices that make an overlap
   */
  public void resolve(int least, VertexIds vertices) {
    for (int pair = 0; pair < overlaps.size(); pair++) {
      if (overlaps.shared(pair) >= least) {
        pairs.add(pair);
      }
    }
    inherit((a, b) -> vertices.comparePairs(pairOf(a), pairOf(b)));
  }

  /** Gives stand-ins to the groups that are left, and notes the events of all groups. */
  public void report(GroupKind kind, VertexIds vertices, EventReport report) {
    for (int group = 0; group < idsAfter.length; group++) {
      if (exists(group) && ancestors[group] == NONE) {
        long pair = pairOf(group);
        idsAfter[group] =
            report.standIn(
                vertices.ref(EdgeList.sourceOf(pair)), vertices.ref(EdgeList.targetOf(pair)));
      }
    }
    Side before = new Side(idsBefore, sizesBefore, overlaps::before);
    Side after = new Side(idsAfter, sizesAfter, overlaps::after);
    report(kind.removed(), kind.split(), before, after, report);
    report(kind.created(), kind.merged(), after, before, report);
  }

  /** Makes the ids of now lasting, once the report has given those that are new. */
  public void keepIds(EventReport report) {
    for (int group = 0; group < idsAfter.length; group++) {
      ids.set(partition.touched(group), report.idOf(idsAfter[group]));
    }
  }

  /**
   * Notes the groups of one side that overlap none of the other, and those that overlap several.
   */
  private void report(
      EventType alone, EventType related, Side side, Side other, EventReport report) {
    if (!report.wants(alone) && !report.wants(related)) {
      return;
    }
    int[] first = new int[side.ids.length];
    int[] next = new int[pairs.size()];
    Arrays.fill(first, NONE);
    for (int i = 0; i < next.length; i++) {
      int group = side.groupOfPair.applyAsInt(pairs.getInt(i));
      next[i] = first[group];
      first[group] = i;
    }
    for (int group = 0; group < first.length; group++) {
      if (first[group] == NONE) {
        if (side.sizes[group] > 0) {
          report.group(alone, side.ids[group], side.sizes[group]);
        }
      } else if (next[first[group]] != NONE) {
        for (int i = first[group]; i != NONE; i = next[i]) {
          int part = other.groupOfPair.applyAsInt(pairs.getInt(i));
          report.part(other.ids[part], other.sizes[part]);
        }
        report.group(related, side.ids[group], side.sizes[group]);
      }
    }
  }

  private static int vertices(int members, boolean headed) {
    if (headed) {
      return members >= 2 ? members + 1 : 0;
    }
    return members;
  }

  private void inherit(IntComparator bySmallestVertices) {
    IntArrayList contested = passOnClearWinners();
    long[] fewer = new long[contested.size()];
    long[] ages = new long[contested.size()];
    int[] order = new int[contested.size()];
    for (int i = 0; i < order.length; i++) {
      fewer[i] = (long) Integer.MAX_VALUE - overlaps.shared(contested.getInt(i));
      ages[i] = idsBefore[overlaps.before(contested.getInt(i))];
      order[i] = i;
    }
    LongArrays.radixSortIndirect(order, fewer, ages, /* stable= */ false);
    for (int at = 0; at < order.length; ) {
      int leader = order[at];
      int before = overlaps.before(contested.getInt(leader));
      int best = NONE;
      for (;
          at < order.length && fewer[order[at]] == fewer[leader] && ages[order[at]] == ages[leader];
          at++) {
        int after = overlaps.after(contested.getInt(order[at]));
        if (isOpen(before, after)
            && (best == NONE || bySmallestVertices.compare(after, best) < 0)) {
          best = after;
        }
      }
      if (best != NONE) {
        passOn(before, best);
      }
    }
  }

  /**
   * A pair that is larger than every other pair of both its groups would win anyway, so it needs no
   * sorting. Returns the pairs that are still open after those.
   */
  private IntArrayList passOnClearWinners() {
    // Twice a group's largest overlap, plus one if two pairs tie for it.
    long[] largestBefore = new long[heirs.length];
    long[] largestAfter = new long[heirs.length];
    for (int i = 0; i < pairs.size(); i++) {
      int pair = pairs.getInt(i);
      noteOverlap(largestBefore, overlaps.before(pair), 2L * overlaps.shared(pair));
      noteOverlap(largestAfter, overlaps.after(pair), 2L * overlaps.shared(pair));
    }
    for (int i = 0; i < pairs.size(); i++) {
      int pair = pairs.getInt(i);
      long twice = 2L * overlaps.shared(pair);
      if (largestBefore[overlaps.before(pair)] == twice
          && largestAfter[overlaps.after(pair)] == twice) {
        passOn(overlaps.before(pair), overlaps.after(pair));
      }
    }
    IntArrayList open = new IntArrayList();
    for (int i = 0; i < pairs.size(); i++) {
      int pair = pairs.getInt(i);
      if (isOpen(overlaps.before(pair), overlaps.after(pair))) {
        open.add(pair);
      }
    }
    return open;
  }

  private static void noteOverlap(long[] largest, int group, long twice) {
    largest[group] = largest[group] == twice ? twice + 1 : Math.max(largest[group], twice);
  }

  private boolean isOpen(int before, int after) {
    return heirs[before] == NONE && ancestors[after] == NONE;
  }

  private void passOn(int before, int after) {
    heirs[before] = after;
    ancestors[after] = before;
    idsAfter[after] = idsBefore[before];
  }

  private long pairOf(int group) {
    if (knownPairs[group] == NONE) {
      knownPairs[group] = smallest.pairOf(group);
    }
    return knownPairs[group];
  }
}
