package dev.linchpin.core.internal.lineage;

import static dev.linchpin.core.internal.lineage.Partition.NONE;

import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.analysis.Events;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * The removed, split, merged and created events of a table of overlaps. Created and merged are
 * removed and split seen from the other side.
 */
final class LineageEvents {
  private static final Comparator<GraphEvent.Part> LARGEST_FIRST =
      (a, b) ->
          a.size() != b.size() ? Integer.compare(b.size(), a.size()) : Long.compare(a.id(), b.id());

  /** The groups of before, or of now. */
  static final class Side {
    private final long[] ids;
    private final int[] sizes;
    private final IntUnaryOperator groupOfPair;

    Side(long[] ids, int[] sizes, IntUnaryOperator groupOfPair) {
      this.ids = ids;
      this.sizes = sizes;
      this.groupOfPair = groupOfPair;
    }
  }

  private final Side before;
  private final Side after;
  private final IntArrayList pairs;

  LineageEvents(Side before, Side after, IntArrayList pairs) {
    this.before = before;
    this.after = after;
    this.pairs = pairs;
  }

  void report(GroupKind kind, Events events) {
    report(kind.removed(), before, after, /* related= */ false, events);
    report(kind.split(), before, after, /* related= */ true, events);
    report(kind.merged(), after, before, /* related= */ true, events);
    report(kind.created(), after, before, /* related= */ false, events);
  }

  /** Reports the groups of one side that overlap several of the other, or else none. */
  private void report(EventType type, Side side, Side other, boolean related, Events events) {
    if (!events.wants(type)) {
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
    IntArrayList groups = new IntArrayList();
    for (int group = 0; group < first.length; group++) {
      boolean alone = first[group] == NONE;
      if (side.sizes[group] > 0 && (related ? !alone && next[first[group]] != NONE : alone)) {
        groups.add(group);
      }
    }
    IntArrays.mergeSort(
        groups.elements(), 0, groups.size(), (a, b) -> Long.compare(side.ids[a], side.ids[b]));
    for (int k = 0; k < groups.size(); k++) {
      int group = groups.getInt(k);
      List<GraphEvent.Part> parts = new ArrayList<>();
      for (int i = first[group]; i != NONE; i = next[i]) {
        int part = other.groupOfPair.applyAsInt(pairs.getInt(i));
        parts.add(new GraphEvent.Part(other.ids[part], other.sizes[part]));
      }
      parts.sort(LARGEST_FIRST);
      events.emit(
          new GraphEvent.Group(
              type, side.ids[group], side.sizes[group], Collections.unmodifiableList(parts)));
    }
  }
}
