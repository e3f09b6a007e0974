package dev.linchpin.core.internal.lineage;

import dev.linchpin.core.internal.util.BinaryReader;
import dev.linchpin.core.internal.util.BinaryWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/** The id that users know each label by. Ids count up from 1 and are never used twice. */
public final class GroupIds {
  /** The id of a label that is no group. */
  public static final long NO_ID = 0;

  private long[] ids = {};
  private long last = NO_ID;

  /** The id of the group with this label, or {@link #NO_ID}. */
  public long of(int label) {
    return label < ids.length ? ids[label] : NO_ID;
  }

  /** The labels that have an id, in the order of their ids. */
  public IntArrayList labelsInOrder() {
    IntArrayList labels = new IntArrayList();
    for (int label = 0; label < ids.length; label++) {
      if (ids[label] != NO_ID) {
        labels.add(label);
      }
    }
    IntArrays.mergeSort(labels.elements(), 0, labels.size(), (a, b) -> Long.compare(of(a), of(b)));
    return labels;
  }

  /** Writes the last id given out, so that none is used twice. */
  public void saveCounter(BinaryWriter out) {
    out.writeUnsigned(last);
  }

  /** Forgets all ids, and takes up the stored counter. */
  public void restoreCounter(BinaryReader in) {
    Arrays.fill(ids, NO_ID);
    last = in.readUnsigned();
  }

  /** Gives a group its stored id. */
  public void restore(int label, BinaryReader in) {
    long id = in.readUnsigned();
    if (id <= NO_ID || id > last || ids[label] != NO_ID) {
      throw BinaryReader.damaged("the group ids do not fit the graph");
    }
    ids[label] = id;
  }

  /** The heap in use, roughly. */
  public long estimatedBytes() {
    return 8L * ids.length;
  }

  void grow(int capacity) {
    if (capacity > ids.length) {
      ids = Arrays.copyOf(ids, capacity);
    }
  }

  void set(int label, long id) {
    ids[label] = id;
  }

  long next() {
    return ++last;
  }
}
