package dev.linchpin.core.internal.groups;

import static dev.linchpin.core.internal.analysis.EventReport.NO_ID;

import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import dev.linchpin.core.internal.util.Scratch;
import java.io.UncheckedIOException;
import java.util.Arrays;

/** The id that users know each label by. Ids count up from 1 and are never used twice. */
public final class GroupIds {
  private long[] ids = {};
  private long last = NO_ID;

  /** The id of the group with this label, or {@code NO_ID}. */
  public long of(int label) {
    return label < ids.length ? ids[label] : NO_ID;
  }

  /** Writes the last id given out, so that none is used twice. */
  public void saveCounter(BinaryWriter out) {
    out.writeUnsigned(last);
  }

  /** Takes up the stored counter. */
  public void restoreCounter(BinaryReader in) {
    last = in.readUnsigned();
  }

  /** Reads the id of a group. */
  public long readId(BinaryReader in) {
    long id = in.readUnsigned();
    if (id <= NO_ID || id > last) {
      throw misfit();
    }
    return id;
  }

  /** The failure for a stored id that names no group, or one that has an id. */
  public static UncheckedIOException misfit() {
    return BinaryReader.damaged("the group ids do not fit the graph");
  }

  /** Gives an adopted group the id that it had; false if it has one already. */
  public boolean restore(int label, long id) {
    if (label >= ids.length) {
      grow(Scratch.larger(ids.length, label + 1));
    }
    boolean hadNone = ids[label] == NO_ID;
    ids[label] = id;
    return hadNone;
  }

  /** Follows {@link Partition#renumber}. */
  public void relabel(int[] labelsBefore) {
    long[] relabelled = new long[Math.max(ids.length, labelsBefore.length)];
    for (int label = 0; label < labelsBefore.length; label++) {
      relabelled[label] = of(labelsBefore[label]);
    }
    ids = relabelled;
  }

  /** An id that was never given. */
  public long next() {
    return ++last;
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
}
