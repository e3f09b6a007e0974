package dev.linchpin.connectors.file;

import dev.linchpin.core.internal.change.ChangeColumns;
import dev.linchpin.flink.internal.state.ByteInput;
import dev.linchpin.flink.internal.state.ByteOutput;
import dev.linchpin.flink.internal.state.Sealed;
import dev.linchpin.flink.internal.wire.Fields;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * The files that this state has taken in, and how far. It is the file source's only split.
 *
 * @param questions the content of the question file that was sent in this run, or empty
 */
record Ledger(List<Entry> entries, String questions, Bookmark bookmark, Times times)
    implements SourceSplit {
  static final Ledger EMPTY = new Ledger(List.of(), "", Bookmark.NONE, Times.NONE);

  /** How far event time has come in a watched folder: see {@link FolderClock}. */
  record Times(long confirmed, long latest) {
    static final Times NONE = new Times(ChangeColumns.NO_TIME, ChangeColumns.NO_TIME);
  }

  /**
   * How far one run has come in its inputs. After a failover it opens none of those again, as they
   * may since have been changed or deleted.
   *
   * @param inputs how many it has finished with
   * @param claimed the entries that stand for them
   */
  record Bookmark(String run, int inputs, BitSet claimed) {
    static final Bookmark NONE = new Bookmark("", 0, new BitSet());
  }

  /**
   * One file.
   *
   * @param name its absolute path, or its URI
   * @param content its size, a hyphen, and for a local file the checksums that recognise it under
   *     any name
   * @param modified its time when it was opened, or 0
   * @param steps the records read
   * @param digest of the changes in those records, which recognises a file that has grown
   */
  record Entry(String name, String content, long modified, long steps, long digest, boolean done) {
    long size() {
      return Long.parseLong(content, 0, content.indexOf('-'), 10);
    }

    boolean hasChecksums() {
      return !content.endsWith("-");
    }

    Entry at(long stepsNow, long digestNow, boolean doneNow) {
      return new Entry(name, content, modified, stepsNow, digestNow, doneNow);
    }
  }

  Ledger with(int index, Entry entry) {
    List<Entry> updated = new ArrayList<>(entries);
    if (index == updated.size()) {
      updated.add(entry);
    } else {
      updated.set(index, entry);
    }
    return new Ledger(updated, questions, bookmark, times);
  }

  Ledger withQuestions(String content) {
    return new Ledger(entries, content, bookmark, times);
  }

  Ledger with(Bookmark moved) {
    return new Ledger(entries, questions, moved, times);
  }

  Ledger with(Times later) {
    return new Ledger(entries, questions, bookmark, later);
  }

  @Override
  public String splitId() {
    return "files";
  }

  /** The stored form. It may end before the bookmark, or before the times. */
  static final class Serializer implements SimpleVersionedSerializer<Ledger> {
    @Override
    public int getVersion() {
      return Sealed.FORMAT;
    }

    @Override
    public byte[] serialize(Ledger ledger) throws IOException {
      ByteOutput out = new ByteOutput(256);
      Fields.writeList(ledger.entries, out, Serializer::write);
      Fields.writeText(ledger.questions, out);
      Fields.writeText(ledger.bookmark.run, out);
      out.writeInt(ledger.bookmark.inputs);
      Fields.writeBytes(ledger.bookmark.claimed.toByteArray(), out);
      out.writeLong(ledger.times.confirmed);
      out.writeLong(ledger.times.latest);
      for (Entry entry : ledger.entries) {
        out.writeLong(entry.modified);
      }
      return Sealed.seal(out);
    }

    @Override
    public Ledger deserialize(int version, byte[] sealed) throws IOException {
      ByteInput in = Sealed.open(sealed);
      List<Entry> entries = new ArrayList<>(Fields.readList(in, Serializer::read));
      String questions = Fields.readText(in);
      Bookmark bookmark =
          in.available() == 0
              ? Bookmark.NONE
              : new Bookmark(
                  Fields.readText(in), in.readInt(), BitSet.valueOf(Fields.readBytes(in)));
      if (in.available() == 0) {
        return new Ledger(entries, questions, bookmark, Times.NONE);
      }
      Times times = new Times(in.readLong(), in.readLong());
      for (int i = 0; i < entries.size(); i++) {
        Entry old = entries.get(i);
        entries.set(
            i, new Entry(old.name, old.content, in.readLong(), old.steps, old.digest, old.done));
      }
      return new Ledger(entries, questions, bookmark, times);
    }

    private static void write(Entry entry, DataOutputView out) throws IOException {
      Fields.writeText(entry.name, out);
      Fields.writeText(entry.content, out);
      out.writeLong(entry.steps);
      out.writeLong(entry.digest);
      out.writeBoolean(entry.done);
    }

    private static Entry read(DataInputView in) throws IOException {
      return new Entry(
          Fields.readText(in),
          Fields.readText(in),
          0,
          in.readLong(),
          in.readLong(),
          in.readBoolean());
    }
  }
}
