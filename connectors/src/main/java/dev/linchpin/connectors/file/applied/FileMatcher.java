package dev.linchpin.connectors.file.applied;

import static dev.linchpin.connectors.file.applied.AppliedFiles.NONE;

import dev.linchpin.connectors.file.applied.AppliedFiles.Attribute;
import dev.linchpin.connectors.store.StoredFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the entries that some files belong to. The surest rule goes first, over all files, and an
 * entry stands for one file: two equal files in a folder both count. A file with no entry is new.
 */
final class FileMatcher {
  /**
   * A file's entry.
   *
   * @param isSure false if the file may also be a new one, which happens to equal the entry or to
   *     start with it
   * @param isCopy whether the entry's own file is still in its place
   */
  record Match(int number, boolean isSure, boolean isCopy) {}

  private interface Rule {
    @Nullable Match find(FileContent file) throws IOException;
  }

  private final AppliedFiles applied;
  private final boolean snapshots;
  private final Set<String> listed;
  private final Set<Integer> claimed = new HashSet<>();

  /** The names are those of all the input's files, whether or not they are to be matched. */
  FileMatcher(AppliedFiles applied, boolean snapshots, Set<String> listed) {
    this.applied = applied;
    this.snapshots = snapshots;
    this.listed = listed;
  }

  /**
   * By the files' names.
   *
   * @param finished the names that this run is done with, though they may be gone by now
   */
  Map<String, Match> match(List<FileContent> files, Collection<String> finished)
      throws IOException {
    finished.forEach(name -> claimed.add(applied.named(name)));
    Map<String, Match> matches = new HashMap<>();
    for (Rule rule :
        List.<Rule>of(this::untouched, this::renamed, this::sameName, this::otherName)) {
      for (FileContent file : files) {
        Match match = matches.containsKey(file.name) ? null : rule.find(file);
        if (match != null) {
          matches.put(file.name, match);
          claimed.add(match.isCopy() ? NONE : match.number());
        }
      }
    }
    return matches;
  }

  private @Nullable Match untouched(FileContent file) throws IOException {
    int number = applied.named(file.name);
    if (!isFree(number)) {
      return null;
    }
    AppliedFile entry = applied.get(number);
    boolean isUntouched = entry.file().modified() == file.file.modified() || hasNoTime(entry);
    return file.hasBytesOf(entry) && isUntouched ? new Match(number, true, false) : null;
  }

  /** It may also be another link to the same file. */
  private @Nullable Match renamed(FileContent file) throws IOException {
    int number =
        applied.sizes().contains(file.file.size())
            ? applied.find(file.content(), Attribute.INODE_AND_TIME, file.file)
            : NONE;
    if (number == NONE) {
      return null;
    }
    AppliedFile entry = applied.get(number);
    return file.file.mayBe(entry.file())
            && !entry.name().equals(file.name)
            && (!entry.isWhole() || keysOf(file).stream().anyMatch(key -> isOf(key, entry)))
        ? new Match(number, true, claimed.contains(number) || isStillThere(entry))
        : null;
  }

  private @Nullable Match sameName(FileContent file) throws IOException {
    int number = applied.named(file.name);
    if (!isFree(number)) {
      return null;
    }
    AppliedFile entry = applied.get(number);
    Match sure = new Match(number, true, false);
    Match unsure = new Match(number, !entry.isWhole() || isTimed(entry), false);
    if (file.hasBytesOf(entry)) {
      return unsure;
    }
    if (!entry.read().has(RecordsRead.ANY_CHANGE)) {
      return entry.isWhole() ? null : sure;
    }
    if (snapshots && (entry.hasChecksums() || file.file.size() != entry.file().size())) {
      return null;
    }
    // A file that was put in the place of another, or that is written anew time and again, may be
    // the next day's, whatever it starts with.
    boolean isInPlace = entry.file().inode().isEmpty() || file.file.mayBe(entry.file());
    Match moved = isInPlace || !entry.isWhole() ? null : equalBy(file, Attribute.INODE);
    if (moved != null) {
      return moved;
    }
    Match grown = isInPlace && !applied.wasRewritten(entry) ? sure : unsure;
    if (file.extendsBytesOf(entry)) {
      return grown;
    }
    PrefixComparison comparison = file.comparedWith(entry);
    boolean hadRejections = !entry.read().rejected().isEmpty();
    boolean mayHaveGrown =
        !entry.hasChecksums()
            && file.file.size() > entry.file().size()
            && comparison.same().has(RecordsRead.ANY_CHANGE);
    return switch (comparison.outcome()) {
      case SAME -> comparison.hasMore() ? grown : unsure;
      case REJECTED_REPAIRED -> sure;
      case LAST_COMPLETED -> mayHaveGrown ? sure : hadRejections ? unsure : null;
      case LAST_DIFFERS -> mayHaveGrown ? sure : null;
      case DIFFERENT -> null;
    };
  }

  private @Nullable Match otherName(FileContent file) throws IOException {
    Match match =
        equalBy(file, Attribute.TIME, Attribute.INODE, Attribute.BASE_NAME, Attribute.NOTHING);
    if (match != null) {
      return match;
    }
    for (int number : applied.halfRead()) {
      if (isFree(number) && file.hasBytesOf(applied.get(number))) {
        return new Match(number, true, false);
      }
    }
    return snapshots || file.file.isRemote() ? null : extended(file);
  }

  /** An entry with the file's content, and with the first of these attributes that any shares. */
  private @Nullable Match equalBy(FileContent file, Attribute... attributes) throws IOException {
    List<String> keys = keysOf(file);
    for (Attribute attribute : attributes) {
      for (String key : keys) {
        int number = applied.find(key, attribute, file.file);
        Match match = isFree(number) && isOf(file, key, number) ? equal(file, number) : null;
        if (match != null) {
          return match;
        }
      }
    }
    return null;
  }

  private @Nullable Match equal(FileContent file, int number) throws IOException {
    AppliedFile entry = applied.get(number);
    boolean isStillThere = isStillThere(entry);
    if (isStillThere && listed.contains(entry.name())) {
      return null;
    }
    if (!entry.isWhole()) {
      return new Match(number, true, false);
    }
    boolean isTimed = isTimed(entry);
    boolean hasItsTime = entry.file().modified() == file.file.modified();
    if (entry.name().equals(file.name)) {
      // The name has had other content in between.
      return isTimed || hasItsTime || mayHaveReturned(file, entry)
          ? new Match(number, isTimed, false)
          : null;
    }
    boolean hasItsBaseName = entry.file().baseName().equals(file.file.baseName());
    boolean lacksInodes = entry.file().inode().isEmpty() || file.file.inode().isEmpty();
    // Formats 1 and 2 knew a file by its content, so their users could move one by copying it.
    boolean isMoved =
        (entry.rules() == 0 && hasItsBaseName)
            ? (!isStillThere || hasNoTime(entry))
            : (hasItsTime && !isStillThere && (hasItsBaseName || lacksInodes));
    if (isTimed || isMoved) {
      return new Match(number, true, isStillThere);
    }
    // A store has no renaming: it makes a copy, which has a new time.
    boolean mayBeMoved = !isStillThere && (lacksInodes || mayHaveComeFrom(file, number));
    return hasItsTime || hasItsBaseName || mayBeMoved
        ? new Match(number, false, isStillThere)
        : null;
  }

  /** A file that has grown, and then got another name, as a rotated log does. */
  private @Nullable Match extended(FileContent file) throws IOException {
    List<String> starts = file.file.checksums(applied.sizes().headSet(file.file.size(), false));
    for (int i = starts.size() - 1; i >= 0; i--) {
      String key = AppliedFiles.keyOfBytes(starts.get(i), file.name);
      if (applied.find(key, Attribute.NOTHING, file.file) == NONE) {
        continue;
      }
      for (Attribute attribute : List.of(Attribute.INODE, Attribute.BASE_NAME, Attribute.NOTHING)) {
        int number = applied.find(key, attribute, file.file);
        if (isFree(number) && mayHaveGrownFrom(file, number)) {
          AppliedFile entry = applied.get(number);
          return new Match(number, isTimed(entry) || !entry.isWhole(), false);
        }
      }
    }
    return null;
  }

  private boolean mayHaveGrownFrom(FileContent file, int number) throws IOException {
    AppliedFile entry = applied.get(number);
    return entry.read().has(RecordsRead.ANY_CHANGE)
        && (!entry.name().equals(file.name) || mayHaveReturned(file, entry))
        && !isStillThere(entry)
        && (entry.file().baseName().equals(file.file.baseName()) || mayHaveComeFrom(file, number));
  }

  /** Whether the entry's own file may have made way for another, and then got its name back. */
  private boolean mayHaveReturned(FileContent file, AppliedFile entry) throws IOException {
    int other = applied.named(file.name);
    return file.file.mayBe(entry.file())
        && (other == NONE || !file.file.mayBe(applied.get(other).file()));
  }

  /**
   * Whether it has the inode of an entry that left its place, or that place has just been taken.
   */
  private boolean mayHaveComeFrom(FileContent file, int number) throws IOException {
    AppliedFile entry = applied.get(number);
    return file.file.mayBe(entry.file())
        || (applied.named(entry.name()) == number && StoredFile.exists(entry.name()));
  }

  /** Its records are read only if an entry may have their changes, and checksums cannot tell. */
  private List<String> keysOf(FileContent file) throws IOException {
    List<String> keys = new ArrayList<>();
    long size = file.file.size();
    if (!applied.sizes().contains(size)) {
      return keys;
    }
    boolean needsChanges = true;
    if (!file.file.isRemote()) {
      keys.add(AppliedFiles.keyOfBytes(file.content(), file.name));
      boolean isInOtherPartition =
          applied.find(file.content(), Attribute.NOTHING, file.file) != NONE
              && applied.find(keys.get(0), Attribute.NOTHING, file.file) == NONE;
      needsChanges = isInOtherPartition || applied.hasRemoteOfSize(size);
    }
    if (needsChanges) {
      keys.add(AppliedFiles.keyOfChanges(size, file.whole()));
    }
    return keys;
  }

  private static boolean isOf(String key, AppliedFile entry) {
    return key.equals(AppliedFiles.keyOfBytes(entry.content(), entry.name()))
        || key.equals(AppliedFiles.keyOfChanges(entry.file().size(), entry.read()));
  }

  /** The key of some changes leaves their times out, since old formats did. */
  private boolean isOf(FileContent file, String key, int number) throws IOException {
    AppliedFile entry = applied.get(number);
    return key.startsWith(file.content()) || file.whole().hasChangesOf(entry.read());
  }

  /** A snapshot's times do not say when it was taken. */
  private boolean isTimed(AppliedFile entry) {
    return entry.read().isTimed() && !snapshots;
  }

  private boolean isFree(int number) {
    return number != NONE && !claimed.contains(number);
  }

  private static boolean isStillThere(AppliedFile entry) throws IOException {
    StoredFile now = StoredFile.ofExisting(entry.name());
    return now != null
        && (hasNoTime(entry)
            ? now.size() == entry.file().size()
            : now.hasSizeAndTimeOf(entry.file())
                && (entry.file().inode().isEmpty() || now.mayBe(entry.file())));
  }

  private static boolean hasNoTime(AppliedFile entry) {
    return entry.file().modified() == 0 && entry.rules() == 0;
  }
}
