package dev.linchpin.core.internal.spi.sharding;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.IdStore;
import it.unimi.dsi.fastutil.HashCommon;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which shard a change belongs to. Saved state depends on it, so it is the same in every release.
 *
 * <p>Vertices are hashed into k groups, and a link belongs to the pair of its ends' groups; within
 * a group, it draws a second one. The pairs lie in a line in which neighbours share a group, and
 * that is cut into equal shares. With 3, 6, 10 or any k(k - 1)/2 shards, each has one pair, and so
 * 2/k of the vertices. A change to a vertex goes to all shards of its group.
 */
public final class ShardLayout implements Serializable {
  /** The most shards. */
  public static final int MOST = 4096;

  private static final long serialVersionUID = 1;
  private static final long SEED = 0x5EED;

  private final int shards;
  private final int groups;
  private final int pairs;
  private final int[][] pairOf;
  private final BitSet[] shardsOfGroup;

  /** For so many shards. */
  public ShardLayout(int shards) {
    this.shards = shards;
    groups = (int) Math.ceil((1 + Math.sqrt(1 + 8.0 * shards)) / 2);
    pairs = groups * (groups - 1) / 2;
    pairOf = new int[groups][groups];
    shardsOfGroup = new BitSet[groups];
    Arrays.setAll(shardsOfGroup, group -> new BitSet());
    for (int low = 0, pair = 0; low < groups; low++) {
      for (int step = 1; low + step < groups; step++, pair++) {
        int high = low % 2 == 0 ? low + step : groups - step;
        pairOf[low][high] = pair;
        pairOf[high][low] = pair;
        for (int group : new int[] {low, high}) {
          shardsOfGroup[group].set(shardOf(pair, 0), shardOf(pair, shards - 1) + 1);
        }
      }
    }
  }

  /** How many there are. */
  public int shards() {
    return shards;
  }

  /** The shard of the link between two ids. That of an id with itself is one of the vertex's. */
  public int homeOf(IdStore ids, int source, int target) {
    long first = ids.fingerprint(source, SEED);
    long second = ids.fingerprint(target, SEED);
    long link = HashCommon.murmurHash3(first + second);
    int one = below(groups, first);
    int other = below(groups, second);
    if (one == other) {
      other = (one + 1 + below(groups - 1, link)) % groups;
    }
    return shardOf(pairOf[one][other], below(shards, link >>> Integer.SIZE));
  }

  /** The shards that may have a vertex. */
  public IntStream shardsOf(IdStore ids, int vertex) {
    return shardsOfGroup[below(groups, ids.fingerprint(vertex, SEED))].stream();
  }

  /** The shard that counts each change. */
  public short[] homes(ChangeColumns changes) {
    short[] homes = new short[changes.size()];
    for (int row = 0; row < homes.length; row++) {
      homes[row] = (short) homeOf(changes, row);
    }
    return homes;
  }

  /** Each shard's part of the changes from {@code from} up to {@code to}, in their order. */
  public List<ChangeColumns> split(ChangeColumns changes, short[] homes, int from, int to) {
    List<ChangeColumns> parts = Stream.generate(ChangeColumns::new).limit(shards).toList();
    parts.forEach(part -> part.reserve((to - from) / shards * 9 / 8));
    for (int row = from; row < to; row++) {
      if (isShared(changes, row)) {
        int shared = row;
        shardsOf(changes, row).forEach(shard -> parts.get(shard).append(changes, shared));
      } else {
        parts.get(homes[row]).append(changes, row);
      }
    }
    return parts;
  }

  /** Undoes {@link #split}. */
  public ChangeColumns join(List<ChangeColumns> parts, short[] homes) {
    ChangeColumns changes = new ChangeColumns();
    int[] next = new int[shards];
    for (int row = 0; row < homes.length; row++) {
      changes.append(parts.get(homes[row]), next[homes[row]]);
      if (isShared(changes, row)) {
        shardsOf(changes, row).forEach(shard -> next[shard]++);
      } else {
        next[homes[row]]++;
      }
    }
    return changes;
  }

  /** How many of a shard's changes it counts: those that several get count in one. */
  public int countOwn(ChangeColumns part, int shard) {
    int count = 0;
    for (int row = 0; row < part.size(); row++) {
      count += !isShared(part, row) || homeOf(part, row) == shard ? 1 : 0;
    }
    return count;
  }

  /** The shard that counts a change. */
  public int homeOf(ChangeColumns changes, int row) {
    return homeOf(changes.ids(), changes.sources().ref(row), changes.targets().ref(row));
  }

  private IntStream shardsOf(ChangeColumns changes, int row) {
    return shardsOf(changes.ids(), changes.sources().ref(row));
  }

  private int shardOf(int pair, int part) {
    return (pair * shards + part) / pairs;
  }

  private static boolean isShared(ChangeColumns changes, int row) {
    return changes.op(row) == Op.ADD_VERTEX || changes.op(row) == Op.REMOVE_VERTEX;
  }

  /** By the low half of a hash. */
  private static int below(int bound, long hash) {
    return (int) (((hash & 0xFFFFFFFFL) * bound) >>> Integer.SIZE);
  }
}
