package dev.linchpin.connectors.file.applied;

import dev.linchpin.connectors.store.StoredFile;

/**
 * One file that the state has applied, or has begun to.
 *
 * @param file as it was last seen, with its absolute path or URI as its name. Format 1 has no time.
 * @param content its size, a hyphen, and for a local file its {@link StoredFile#checksums}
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
}
