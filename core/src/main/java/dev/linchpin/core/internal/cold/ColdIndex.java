package dev.linchpin.core.internal.cold;

import dev.linchpin.core.internal.change.IdStore;
import dev.linchpin.core.internal.util.BinaryReader;
import dev.linchpin.core.internal.util.BinaryWriter;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntMaps;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.nio.ByteBuffer;
import java.util.concurrent.ThreadLocalRandom;

import static dev.linchpin.core.internal.graph.VertexIds.NONE;

/**
 * Leads from the key of a vertex id or an edge id to the record that has it.
 *
 * <p>A key is a hash, and no id is stored. That is exact, since ids with one key always leave in
 * the same unit and so are all on the heap or all in one record. The entries of a loaded record
 * stay in the store. They are noted as <em>origins</em>, so that an eviction writes only those that
 * have changed, and removes those of ids that are gone.
 */
final class ColdIndex {
  private final ColdStore store;
  private final int shift;
  // Random, since ids that collide under a known hash would tie their components together.
  private long seed = ThreadLocalRandom.current().nextLong();
  private Long2IntOpenHashMap origins = noOrigins();

  ColdIndex(ColdStore store) {
    this.store = store;
    shift = Long.SIZE - store.hashBits();
  }

  long vertexKey(IdStore ids, int ref) {
    return keyOf(ids.fingerprint(ref, seed));
  }

  long edgeIdKey(IdStore ids, int ref) {
    return keyOf(ids.fingerprint(ref, edgeIdSeed()));
  }

  long edgeIdSeed() {
    return ~seed;
  }

  long keyOf(long fingerprint) {
    return fingerprint >>> shift;
  }

  /** The cold record with this key, or {@code NONE}. */
  int find(long key) {
    byte[] entry = origins.containsKey(key) ? null : store.get(ColdStore.Space.INDEX, key);
    return entry == null ? NONE : ByteBuffer.wrap(entry).getInt();
  }

  void link(long key, int record) {
    store.put(ColdStore.Space.INDEX, key, ByteBuffer.allocate(4).putInt(record).array());
  }

  void unlink(long key) {
    store.remove(ColdStore.Space.INDEX, key);
  }

  void noteOrigin(long key, int record) {
    origins.put(key, record);
  }

  /** Forgets the origins, and returns them as a map that gives {@code NONE} for other keys. */
  Long2IntMap takeOrigins() {
    Long2IntMap taken = origins;
    origins = noOrigins();
    return taken;
  }

  long heapBytes() {
    return 12L * HashCommon.arraySize(origins.size(), Long2IntOpenHashMap.DEFAULT_LOAD_FACTOR);
  }

  void write(BinaryWriter out) {
    out.writeSigned(seed);
    out.writeUnsigned(origins.size());
    for (Long2IntMap.Entry origin : Long2IntMaps.fastIterable(origins)) {
      out.writeUnsigned(origin.getLongKey());
      out.writeUnsigned(origin.getIntValue());
    }
  }

  void read(BinaryReader in) {
    seed = in.readSigned();
    int count = in.readCount();
    origins.ensureCapacity(count);
    for (int i = 0; i < count; i++) {
      origins.put(in.readUnsigned(), in.readCount());
    }
  }

  private static Long2IntOpenHashMap noOrigins() {
    Long2IntOpenHashMap none = new Long2IntOpenHashMap(0);
    none.defaultReturnValue(NONE);
    return none;
  }
}
