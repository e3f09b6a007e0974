package dev.linchpin.connectors.file.applied;

import dev.linchpin.connectors.store.StoredFile;
import dev.linchpin.flink.internal.wire.Fields;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * One file that the state has applied, or has begun to.
 *
 * @param file as it was last seen, with its absolute path or URI as its name. Format 1 has no time.
 * @param content its size, a hyphen, and for a local file its {@link Checksums}
 * @param rules the hash of the flags that it was read with, or 0 if they are not known
 * @param firstTurn the turn in which it first gave a change, or 0. A turn lasts while the changes
 *     come from one file.
 */
public record AppliedFile(
    StoredFile file,
    String content,
    long rules,
    Progress progress,
    RecordsRead read,
    long firstTurn,
    long lastTurn) {

  /** How far a file has been read. Saved state holds the names. */
  public enum Progress {
    WHOLE,
    HALF,
    /** Half read, and the user has chosen to go on without the rest. */
    ABANDONED
  }

  /** An entry of format 1 or 2, whose files had their turns in the order of their numbers. */
  public static AppliedFile ofOldFormat(
      int number, String name, String content, long modified, boolean whole, RecordsRead read) {
    long size = Long.parseLong(content, 0, content.indexOf('-'), 10);
    return new AppliedFile(
        new StoredFile(name, size, modified, "", 0),
        content,
        0,
        whole ? Progress.WHOLE : Progress.HALF,
        read,
        number + 1L,
        number + 1L);
  }

  String name() {
    return file.name();
  }

  boolean isWhole() {
    return progress == Progress.WHOLE;
  }

  boolean hasChecksums() {
    return !content.endsWith("-");
  }

  AppliedFile with(Progress now, RecordsRead records) {
    return new AppliedFile(file, content, rules, now, records, firstTurn, lastTurn);
  }

  AppliedFile inTurn(long turn) {
    return new AppliedFile(
        file, content, rules, progress, read, firstTurn == 0 ? turn : firstTurn, turn);
  }

  /** The stored form. */
  public void write(DataOutputView out) throws IOException {
    Fields.writeText(file.name(), out);
    out.writeLong(file.size());
    out.writeLong(file.modified());
    Fields.writeText(file.inode(), out);
    out.writeLong(file.created());
    Fields.writeText(content, out);
    out.writeLong(rules);
    Fields.writeText(progress.name(), out);
    read.write(out);
    out.writeLong(firstTurn);
    out.writeLong(lastTurn);
  }

  /** Reads what {@link #write} wrote. */
  public static AppliedFile read(DataInputView in) throws IOException {
    return new AppliedFile(
        new StoredFile(
            Fields.readText(in), in.readLong(), in.readLong(), Fields.readText(in), in.readLong()),
        Fields.readText(in),
        in.readLong(),
        Progress.valueOf(Fields.readText(in)),
        RecordsRead.read(in),
        in.readLong(),
        in.readLong());
  }
}
