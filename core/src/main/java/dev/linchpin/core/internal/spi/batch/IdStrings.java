package dev.linchpin.core.internal.spi.batch;

import org.jspecify.annotations.Nullable;

/** Makes the strings of many ids, for one thread. A vertex that several events name gets one. */
public final class IdStrings {
  private static final int MOST_SLOTS = 1 << 13;
  private static final int LONGEST_KEPT = 256;

  private final IdStore store;
  private final byte[] scratch = new byte[64];
  private final int[] refs;
  private final @Nullable String[] names;

  /** For about so many ids of a store, from which none may be removed meanwhile. */
  public IdStrings(IdStore store, int count) {
    this.store = store;
    refs = new int[Math.min(MOST_SLOTS, Integer.highestOneBit(count + 1))];
    names = new String[refs.length];
  }

  /** The id as users see it. */
  public String of(int ref) {
    int slot = ((ref * 0x9E3779B9) >>> 16) & (refs.length - 1);
    String name = names[slot];
    if (refs[slot] != ref || name == null) {
      name = store.name(ref, scratch);
      if (name.length() <= LONGEST_KEPT) {
        refs[slot] = ref;
        names[slot] = name;
      }
    }
    return name;
  }
}
