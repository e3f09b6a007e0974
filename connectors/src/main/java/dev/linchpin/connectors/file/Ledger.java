package dev.linchpin.connectors.file;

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
record Ledger(List<Entry> entries, String questions, Bookmark bookmark) implements SourceSplit {
  static final Ledger EMPTY = new Ledger(List.of(), "", Bookmark.NONE);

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
   * @param name its absolute path
   * @param content its size and checksums, which recognise it under any name
   * @param steps the records read
   * @param digest of the changes in those records, which recognises a file that has grown
   */
  record Entry(String name, String content, long steps, long digest, boolean done) {}

  Ledger with(int index, Entry entry) {
    List<Entry> updated = new ArrayList<>(entries);
    if (index == updated.size()) {
      updated.add(entry);
    } else {
      updated.set(index, entry);
    }
    return new Ledger(updated, questions, bookmark);
  }

  Ledger withQuestions(String content) {
    return new Ledger(entries, content, bookmark);
  }

  Ledger with(Bookmark moved) {
    return new Ledger(entries, questions, moved);
  }

  @Override
  public String splitId() {
    return "files";
  }

  /** The stored form. It may end before the bookmark. */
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
      return Sealed.seal(out);
    }

    @Override
    public Ledger deserialize(int version, byte[] sealed) throws IOException {
      ByteInput in = Sealed.open(sealed);
      return new Ledger(
          Fields.readList(in, Serializer::read),
          Fields.readText(in),
          in.available() == 0
              ? Bookmark.NONE
              : new Bookmark(
                  Fields.readText(in), in.readInt(), BitSet.valueOf(Fields.readBytes(in))));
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
          Fields.readText(in), Fields.readText(in), in.readLong(), in.readLong(), in.readBoolean());
    }
  }
}
