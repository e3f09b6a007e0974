package dev.linchpin.core.internal.algorithm.search;

import dev.linchpin.core.internal.spi.batch.IdStore;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.List;

/** Counts vertices, and keeps so many whose ids come first. */
public final class FirstIds {
  private final IdStore ids;
  private final int limit;
  private final IntHeapPriorityQueue first;
  private int count;

  /** For the refs of this store. */
  public FirstIds(IdStore ids, int limit) {
    this.ids = ids;
    this.limit = limit;
    first = new IntHeapPriorityQueue((a, b) -> ids.compare(b, a));
  }

  /** Takes a vertex by its ref. */
  public void add(int ref) {
    count++;
    if (first.size() < limit) {
      first.enqueue(ref);
    } else if (limit > 0 && ids.compare(ref, first.firstInt()) < 0) {
      first.dequeueInt();
      first.enqueue(ref);
    }
  }

  public int count() {
    return count;
  }

  /** The ids that were kept, in order. They can be taken once. */
  public List<String> take() {
    String[] members = new String[first.size()];
    for (int i = members.length - 1; i >= 0; i--) {
      members[i] = ids.name(first.dequeueInt());
    }
    return List.of(members);
  }

  boolean wantsMembers() {
    return limit > 0;
  }

  void addUnlisted(int vertices) {
    count += vertices;
  }
}
