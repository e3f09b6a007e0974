package dev.linchpin.core.internal.spi.batch;

import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import java.util.Arrays;

/** Ids by position, as refs of an {@link IdStore}. */
public final class IdColumn {
  private final IdStore store;
  private int[] refs = {};
  private boolean hasTexts;

  IdColumn(IdStore store) {
    this.store = store;
  }

  /** The id's ref in the store of its {@link ChangeColumns}. */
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

  /** False if no id here has ever been text. */
  boolean hasTexts() {
    return hasTexts;
  }

  void set(int index, long number) {
    refs[index] = store.add(number);
  }

  void set(int index, String id) {
    setRef(index, store.add(id));
  }

  void copy(int index, IdStore from, int ref) {
    setRef(index, store.add(from, ref));
  }

  void copy(int index, IdColumn from, int fromIndex, int count) {
    if (from.store.hasNoEntry()) {
      System.arraycopy(from.refs, fromIndex, refs, index, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      copy(index + i, from.store, from.refs[fromIndex + i]);
    }
  }

  void reserve(int capacity) {
    if (refs.length < capacity) {
      refs = Arrays.copyOf(refs, capacity);
    }
  }

  void write(int index, boolean tagged, BinaryWriter out) {
    store.write(refs[index], tagged, out);
  }

  void read(int index, boolean tagged, BinaryReader in) {
    setRef(index, store.read(tagged, in));
  }

  private void setRef(int index, int ref) {
    refs[index] = ref;
    hasTexts = hasTexts || store.isText(ref);
  }
}
