package dev.linchpin.connectors.file;

import dev.linchpin.connectors.file.applied.AppliedFile;
import dev.linchpin.connectors.file.applied.RecordsRead;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.internal.state.ByteInput;
import dev.linchpin.flink.internal.state.ByteOutput;
import dev.linchpin.flink.internal.state.ChecksummedValue;
import dev.linchpin.flink.internal.wire.Fields;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataInputView;

/**
 * How far the file source has come. It is its only split, and has a fixed size: the list of the
 * files that were applied is in keyed state.
 *
 * @param writes the count of the changes to that list
 * @param oldEntries the list as formats 1 and 2 had it, until the source has started
 */
record ProcessedFiles(
    long writes, List<AppliedFile> oldEntries, Asked asked, Bookmark bookmark, Times times)
    implements SourceSplit {
  static final ProcessedFiles EMPTY =
      new ProcessedFiles(0, List.of(), Asked.NONE, Bookmark.NONE, Times.NONE);

  /**
   * The file of questions that has been sent.
   *
   * @param content its checksums, or empty
   * @param atEnd whether the end of the files has followed
   */
  record Asked(String content, boolean atEnd) {
    static final Asked NONE = new Asked("", false);
  }

  /** How far event time has come in a watched folder: see {@link FolderClock}. */
  record Times(long confirmed, long latest) {
    static final Times NONE = new Times(ChangeColumns.NO_TIME, ChangeColumns.NO_TIME);
  }

  /**
   * How many of its inputs one run has finished with. After a failover it opens none of those
   * again, as they may since have been changed or deleted.
   */
  record Bookmark(String run, int inputs) {
    static final Bookmark NONE = new Bookmark("", 0);
  }

  /** This state, as a run starts with it. A run that follows a finished one may ask again. */
  ProcessedFiles atStartOf(FileInput input) {
    return bookmark.run.equals(input.run())
        ? this
        : with(new Bookmark(input.run(), 0))
            .with(input.followsFinishedRun() && asked.atEnd ? Asked.NONE : asked);
  }

  ProcessedFiles withWrites(long count) {
    return new ProcessedFiles(count, List.of(), asked, bookmark, times);
  }

  ProcessedFiles with(Asked questions) {
    return new ProcessedFiles(writes, oldEntries, questions, bookmark, times);
  }

  ProcessedFiles with(Bookmark moved) {
    return new ProcessedFiles(writes, oldEntries, asked, moved, times);
  }

  ProcessedFiles with(Times later) {
    return new ProcessedFiles(writes, oldEntries, asked, bookmark, later);
  }

  @Override
  public String splitId() {
    return "files";
  }

  /** The stored form. */
  static final class Serializer implements SimpleVersionedSerializer<ProcessedFiles> {
    private static final int LAST_OLD_FORMAT = 2;

    private record OldEntry(String name, String content, RecordsRead read, boolean whole) {}

    @Override
    public int getVersion() {
      return ChecksummedValue.FORMAT;
    }

    @Override
    public byte[] serialize(ProcessedFiles ledger) throws IOException {
      ByteOutput out = new ByteOutput(256);
      out.writeLong(ledger.writes);
      Fields.writeList(ledger.oldEntries, out, AppliedFile::write);
      Fields.writeText(ledger.asked.content, out);
      out.writeBoolean(ledger.asked.atEnd);
      Fields.writeText(ledger.bookmark.run, out);
      out.writeInt(ledger.bookmark.inputs);
      out.writeLong(ledger.times.confirmed);
      out.writeLong(ledger.times.latest);
      return ChecksummedValue.seal(out);
    }

    @Override
    public ProcessedFiles deserialize(int version, byte[] sealed) throws IOException {
      ByteInput in = ChecksummedValue.open(sealed);
      return version <= LAST_OLD_FORMAT
          ? readOld(in)
          : new ProcessedFiles(
              in.readLong(),
              Fields.readList(in, AppliedFile::read),
              new Asked(Fields.readText(in), in.readBoolean()),
              new Bookmark(Fields.readText(in), in.readInt()),
              new Times(in.readLong(), in.readLong()));
    }

    /** It may end before the bookmark, or before the times. */
    private static ProcessedFiles readOld(ByteInput in) throws IOException {
      List<OldEntry> stored = Fields.readList(in, Serializer::readOldEntry);
      Asked asked = new Asked(Fields.readText(in), false);
      Bookmark bookmark = Bookmark.NONE;
      if (in.available() > 0) {
        bookmark = new Bookmark(Fields.readText(in), in.readInt());
        in.skipBytesToRead(in.readInt());
      }
      boolean hasTimes = in.available() > 0;
      Times times = hasTimes ? new Times(in.readLong(), in.readLong()) : Times.NONE;
      List<AppliedFile> entries = new ArrayList<>();
      for (OldEntry old : stored) {
        long modified = hasTimes ? in.readLong() : 0;
        entries.add(
            AppliedFile.ofOldFormat(
                entries.size(), old.name, old.content, modified, old.whole, old.read));
      }
      return new ProcessedFiles(0, entries, asked, bookmark, times);
    }

    private static OldEntry readOldEntry(DataInputView in) throws IOException {
      return new OldEntry(
          Fields.readText(in),
          Fields.readText(in),
          RecordsRead.ofOldFormat(in.readLong(), in.readLong()),
          in.readBoolean());
    }
  }
}
