package dev.linchpin.core.internal.group;

import dev.linchpin.core.internal.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Vertices in disjoint groups, with a record of what moved since the window opened.
 *
 * <p>A group is known by a small number, its <em>label</em>, which means nothing to users. Moving a
 * vertex takes constant time, and closing a window costs as much as what moved, so algorithms
 * should move the smaller side. An emptied group's label is reused only in a later window. Many
 * threads may read while none writes. 16 bytes a vertex and 12 a label.
 */
public final class Partition {
  /** No group, or no vertex. */
  public static final int NONE = -1;

  private static final int UNMOVED = -2;

  // A member's next, previous and origin lie side by side, as do a group's size, first member and
  // place among the touched. The labels have an array of their own, since they are read most.
  private static final int STRIDE = 3;
  private static final int NEXT = 0;
  private static final int PREVIOUS = 1;
  private static final int ORIGIN = 2;
  private static final int SIZE = 0;
  private static final int FIRST = 1;
  private static final int TOUCH = 2;

  private final IntArrayList freeLabels = new IntArrayList();
  private final IntArrayList moved = new IntArrayList();
  private int[] labels = {};
  private int[] members = {};
  private int[] groups = {};
  private int labelLimit;

  // Label, size before and first member before, of each touched group.
  private int[] touched = {};
  private int touchedCount;

  /** Makes room for vertices below this number; they start in no group. */
  public void grow(int capacity) {
    int before = labels.length;
    if (capacity > before) {
      labels = Scratch.grow(labels, capacity, NONE);
      members = Scratch.grow(members, STRIDE * capacity, UNMOVED);
    }
  }

  public int groupOf(int vertex) {
    return labels[vertex];
  }

  public int size(int group) {
    return groups[STRIDE * group + SIZE];
  }

  /** Some member, from which {@link #next} leads through all; {@link #NONE} if it is empty. */
  public int first(int group) {
    return groups[STRIDE * group + FIRST];
  }

  public int next(int vertex) {
    return members[STRIDE * vertex + NEXT];
  }

  /** Every label is below this. */
  public int labelLimit() {
    return labelLimit;
  }

  /** The length for arrays indexed by label; {@link #newGroup} may raise it. */
  public int labelCapacity() {
    return groups.length / STRIDE;
  }

  public int newGroup() {
    int group = freeLabels.isEmpty() ? labelLimit++ : freeLabels.popInt();
    if (labelLimit > labelCapacity()) {
      groups = Scratch.grow(groups, STRIDE * Scratch.larger(labelCapacity(), labelLimit), NONE);
    }
    groups[STRIDE * group + SIZE] = 0;
    touch(group);
    return group;
  }

  /** Puts a vertex in a group, or in {@link #NONE}. */
  public void move(int vertex, int group) {
    int from = labels[vertex];
    if (from == group) {
      return;
    }
    if (members[STRIDE * vertex + ORIGIN] == UNMOVED) {
      members[STRIDE * vertex + ORIGIN] = from;
      moved.add(vertex);
    }
    if (from != NONE) {
      unlink(vertex, from);
    }
    labels[vertex] = group;
    if (group != NONE) {
      link(vertex, group);
    }
  }

  /** Moves every member of one group into another. */
  public void absorb(int into, int group) {
    while (into != group && size(group) > 0) {
      move(first(group), into);
    }
  }

  /** Moves the smaller group into the larger, and returns the label that remains. */
  public int merge(int a, int b) {
    int larger = size(a) >= size(b) ? a : b;
    absorb(larger, larger == a ? b : a);
    return larger;
  }

  /**
   * Makes one group of the vertices from {@code from} up to {@code to}, and returns its label. To
   * move few, it keeps a label whose members are mostly among them; so the caller must regroup all
   * other members of their old groups too, before or after, as a rebuild does.
   */
  public int regroup(int[] vertices, int from, int to) {
    int group = labels[vertices[from]];
    for (int i = from, lead = 0; i < to; i++) {
      int label = labels[vertices[i]];
      group = lead == 0 ? label : group;
      lead += label == group ? 1 : -1;
    }
    int inside = 0;
    for (int i = from; i < to; i++) {
      inside += labels[vertices[i]] == group ? 1 : 0;
    }
    if (group == NONE || inside <= size(group) / 2) {
      group = newGroup();
    } else if (inside == to - from) {
      return group;
    }
    for (int i = from; i < to; i++) {
      move(vertices[i], group);
    }
    return group;
  }

  /** Notes that a group may have changed, and returns its index among the touched. */
  public int touch(int group) {
    int index = groups[STRIDE * group + TOUCH];
    return index != NONE ? index : firstTouch(group);
  }

  public int touchedCount() {
    return touchedCount;
  }

  /** The label of a touched group. */
  public int touched(int index) {
    return touched[STRIDE * index];
  }

  /** A group's index among the touched, or {@link #NONE}. */
  public int touchIndex(int group) {
    return group == NONE ? NONE : groups[STRIDE * group + TOUCH];
  }

  /** A touched group's size when the window opened. */
  public int sizeBefore(int index) {
    return touched[STRIDE * index + 1];
  }

  /** Some member of a touched group when the window opened. */
  public int firstBefore(int index) {
    return touched[STRIDE * index + 2];
  }

  /** The vertices that moved in this window, each once. Some may be back where they were. */
  public IntArrayList moved() {
    return moved;
  }

  public int groupBefore(int vertex) {
    int origin = members[STRIDE * vertex + ORIGIN];
    return origin == UNMOVED ? labels[vertex] : origin;
  }

  /** Ends the window: forgets what moved, and frees the labels of empty groups. */
  public void settle() {
    for (int i = 0; i < moved.size(); i++) {
      members[STRIDE * moved.getInt(i) + ORIGIN] = UNMOVED;
    }
    Scratch.clear(moved);
    for (int i = touchedCount - 1; i >= 0; i--) {
      int group = touched(i);
      groups[STRIDE * group + TOUCH] = NONE;
      if (size(group) == 0) {
        freeLabels.add(group);
      }
    }
    touchedCount = 0;
    if (touched.length > STRIDE * Scratch.KEPT) {
      touched = new int[0];
    }
  }

  public long estimatedBytes() {
    return 16L * labels.length + 16L * labelCapacity();
  }

  private int firstTouch(int group) {
    int at = STRIDE * touchedCount;
    if (at == touched.length) {
      touched = Scratch.grow(touched, 2 * at + 2 * STRIDE, NONE);
    }
    touched[at] = group;
    touched[at + 1] = size(group);
    touched[at + 2] = first(group);
    groups[STRIDE * group + TOUCH] = touchedCount;
    return touchedCount++;
  }

  private void link(int vertex, int group) {
    touch(group);
    int next = first(group);
    members[STRIDE * vertex + NEXT] = next;
    members[STRIDE * vertex + PREVIOUS] = NONE;
    if (next != NONE) {
      members[STRIDE * next + PREVIOUS] = vertex;
    }
    groups[STRIDE * group + FIRST] = vertex;
    groups[STRIDE * group + SIZE]++;
  }

  private void unlink(int vertex, int group) {
    touch(group);
    int next = next(vertex);
    int previous = members[STRIDE * vertex + PREVIOUS];
    if (previous == NONE) {
      groups[STRIDE * group + FIRST] = next;
    } else {
      members[STRIDE * previous + NEXT] = next;
    }
    if (next != NONE) {
      members[STRIDE * next + PREVIOUS] = previous;
    }
    groups[STRIDE * group + SIZE]--;
  }
}
