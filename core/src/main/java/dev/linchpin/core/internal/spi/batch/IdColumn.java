package dev.linchpin.core.internal.spi.batch;

import java.util.Arrays;

/** Ids by position, as refs of the {@link IdStore} of their {@link ChangeColumns}. */
public final class IdColumn {
  private final IdStore store;
  private int[] refs = {};

  IdColumn(IdStore store) {
    this.store = store;
  }

  public int ref(int index) {
    return refs[index];
  }

  /** The value of an id that is a number. */
  public long number(int index) {
    return store.number(refs[index]);
  }

  /** The id as users see it. */
  public String name(int index) {
    return store.name(refs[index]);
  }

  void set(int index, int ref) {
    refs[index] = ref;
  }

  void copy(int index, IdColumn from, int fromIndex, int count) {
    if (from.store.hasNoEntry()) {
      System.arraycopy(from.refs, fromIndex, refs, index, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      refs[index + i] = store.add(from.store, from.refs[fromIndex + i]);
    }
  }

  void reserve(int capacity) {
    if (refs.length < capacity) {
      refs = Arrays.copyOf(refs, capacity);
    }
  }
}
