package dev.linchpin.core.internal.graph;

import dev.linchpin.core.internal.change.IdColumn;
import dev.linchpin.core.internal.util.BinaryWriter;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.Hash;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.objects.Object2IntOpenCustomHashMap;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Users' vertex ids and the dense numbers that stand for them. Numbers of removed vertices are used
 * again. Look-ups take constant time, and are safe from many threads while nothing is changed.
 *
 * <p>Numeric ids that are small beside the vertex count index a plain table; the others, and text
 * ids, are hashed.
 */
public final class VertexIds {
  /** No vertex. */
  public static final int NONE = -1;

  private static final int TABLE_SLOTS_PER_VERTEX = 8;
  private static final int BYTES_PER_TEXT = 56;

  private final IdColumn ids = new IdColumn();
  private final Long2IntOpenHashMap byNumber = new Long2IntOpenHashMap(0);
  private final Object2IntOpenCustomHashMap<String> byText =
      new Object2IntOpenCustomHashMap<>(0, SeededHash.INSTANCE);
  private final IntArrayList free = new IntArrayList();
  private int[] table = new int[0];
  private boolean[] present = new boolean[0];
  private int limit;
  private long textBytes;

  // Numbers below this are in the order of their ids, so they compare without a look at those.
  private int orderedLimit;

  VertexIds() {
    byNumber.defaultReturnValue(NONE);
    byText.defaultReturnValue(NONE);
  }

  /** The vertices that exist. */
  public int count() {
    return limit - free.size();
  }

  /** Every vertex number is below this. */
  public int limit() {
    return limit;
  }

  /** The length for arrays indexed by vertex: at least {@link #limit}, and growing by a factor. */
  public int capacity() {
    return present.length;
  }

  /** Whether a vertex has this number now. */
  public boolean isPresent(int vertex) {
    return present[vertex];
  }

  /** The vertex's number, or {@link #NONE}. */
  public int find(long id) {
    return id >= 0 && id < table.length ? table[(int) id] : byNumber.get(id);
  }

  /** The vertex's number, or {@link #NONE}. */
  public int find(String id) {
    return IdColumn.isNumber(id) ? find(Long.parseLong(id)) : byText.getInt(id);
  }

  int find(IdColumn column, int index) {
    String text = column.text(index);
    return text == null ? find(column.number(index)) : byText.getInt(text);
  }

  /** The vertex's id, as events give it. */
  public String name(int vertex) {
    return ids.name(vertex);
  }

  /** The order of users' ids, which events follow: numbers by value, then text. */
  public int compare(int u, int v) {
    return Math.max(u, v) < orderedLimit ? Integer.compare(u, v) : compareIds(u, v);
  }

  private int compareIds(int u, int v) {
    String first = ids.text(u);
    String second = ids.text(v);
    if (first == null) {
      return second == null ? Long.compare(ids.number(u), ids.number(v)) : -1;
    }
    return second == null ? 1 : first.compareTo(second);
  }

  /** Whether {@link #compare} is the order of the numbers themselves. */
  public boolean isInIdOrder() {
    return orderedLimit == limit;
  }

  /** The {@link EdgeList#key} of two vertices, the one with the smaller id first. */
  public long orderedPair(int u, int v) {
    return compare(u, v) < 0 ? EdgeList.key(u, v) : EdgeList.key(v, u);
  }

  /** Orders {@link EdgeList#key}s by the id of the source, then of the target. */
  public int comparePairs(long a, long b) {
    return EdgeList.sourceOf(a) != EdgeList.sourceOf(b)
        ? compare(EdgeList.sourceOf(a), EdgeList.sourceOf(b))
        : compare(EdgeList.targetOf(a), EdgeList.targetOf(b));
  }

  /** Sorts vertices by {@link #compare}. */
  public void sort(IntArrayList vertices) {
    int largest = 0;
    for (int i = 0; i < vertices.size(); i++) {
      largest = Math.max(largest, vertices.getInt(i));
    }
    if (largest < orderedLimit) {
      Arrays.sort(vertices.elements(), 0, vertices.size());
    } else {
      IntArrays.mergeSort(vertices.elements(), 0, vertices.size(), this::compare);
    }
  }

  /** Sorts {@link EdgeList#key}s by {@link #comparePairs}. */
  public void sortPairs(LongArrayList pairs) {
    int largest = 0;
    for (int i = 0; i < pairs.size(); i++) {
      long pair = pairs.getLong(i);
      largest = Math.max(largest, Math.max(EdgeList.sourceOf(pair), EdgeList.targetOf(pair)));
    }
    if (largest < orderedLimit) {
      Arrays.sort(pairs.elements(), 0, pairs.size());
    } else {
      LongArrays.mergeSort(pairs.elements(), 0, pairs.size(), this::comparePairs);
    }
  }

  /** The present vertices, by number. */
  public IntArrayList all() {
    IntArrayList all = new IntArrayList(count());
    for (int vertex = 0; vertex < limit; vertex++) {
      if (present[vertex]) {
        all.add(vertex);
      }
    }
    return all;
  }

  /** The present vertices, by {@link #compare}. */
  public IntArrayList allInIdOrder() {
    IntArrayList all = new IntArrayList(count());
    for (int vertex : table) {
      if (vertex != NONE) {
        all.add(vertex);
      }
    }
    if (all.size() < count()) {
      all.addAll(byNumber.values());
      all.addAll(byText.values());
      sort(all);
    }
    return all;
  }

  void findAll(IdColumn column, int from, int to, int[] found) {
    boolean hasTexts = column.hasTexts();
    for (int i = from; i < to; i++) {
      found[i] = hasTexts ? find(column, i) : find(column.number(i));
    }
  }

  int add(long id) {
    int vertex = allocate();
    ids.set(vertex, id);
    if (id >= table.length && id < Math.min(1 << 29, (long) TABLE_SLOTS_PER_VERTEX * count())) {
      growTable((int) id + 1);
    }
    index(id, vertex);
    noteOrder(vertex);
    return vertex;
  }

  int add(IdColumn column, int index) {
    String text = column.text(index);
    if (text == null) {
      return add(column.number(index));
    }
    int vertex = allocate();
    ids.copy(vertex, column, index);
    byText.put(text, vertex);
    textBytes += bytesOf(text);
    noteOrder(vertex);
    return vertex;
  }

  void remove(int vertex) {
    String text = ids.text(vertex);
    long id = ids.number(vertex);
    if (text != null) {
      byText.removeInt(text);
      textBytes -= bytesOf(text);
      ids.set(vertex, 0);
    } else if (id >= 0 && id < table.length) {
      table[(int) id] = NONE;
    } else {
      byNumber.remove(id);
    }
    present[vertex] = false;
    free.add(vertex);
  }

  void write(int vertex, BinaryWriter out) {
    ids.write(vertex, true, out);
  }

  long estimatedBytes() {
    return 13L * capacity() + 4L * table.length + 24L * byNumber.size() + textBytes;
  }

  private int allocate() {
    int vertex = free.isEmpty() ? limit++ : free.popInt();
    if (limit > present.length) {
      present = Arrays.copyOf(present, Scratch.larger(present.length, limit));
      ids.resize(present.length);
    }
    present[vertex] = true;
    return vertex;
  }

  private void noteOrder(int added) {
    if (added <= orderedLimit) {
      boolean follows = added == 0 || (present[added - 1] && compareIds(added - 1, added) < 0);
      orderedLimit = follows ? added + 1 : added;
    }
  }

  private void index(long id, int vertex) {
    if (id >= 0 && id < table.length) {
      table[(int) id] = vertex;
    } else {
      byNumber.put(id, vertex);
    }
  }

  private void growTable(int needed) {
    table = Scratch.grow(table, Math.max(needed, 2 * table.length), NONE);
    for (long id : byNumber.keySet().toLongArray()) {
      if (id >= 0 && id < table.length) {
        table[(int) id] = byNumber.remove(id);
      }
    }
  }

  private static long bytesOf(String text) {
    return BYTES_PER_TEXT + 2L * text.length();
  }

  /** Ids with equal {@code String.hashCode} are easy to make, and would turn look-ups linear. */
  private enum SeededHash implements Hash.Strategy<String> {
    INSTANCE;

    private static final long SEED = ThreadLocalRandom.current().nextLong();

    @Override
    public int hashCode(String text) {
      long hash = SEED;
      for (int i = 0; i < text.length(); i++) {
        hash = Long.rotateLeft((hash ^ text.charAt(i)) * 0x9E3779B97F4A7C15L, 29);
      }
      return Long.hashCode(hash);
    }

    @Override
    public boolean equals(@Nullable String a, @Nullable String b) {
      return a == null ? b == null : a.equals(b);
    }
  }
}
