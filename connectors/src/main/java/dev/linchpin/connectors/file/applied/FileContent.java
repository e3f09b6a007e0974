package dev.linchpin.connectors.file.applied;

import dev.linchpin.connectors.store.StoredFile;
import dev.linchpin.formats.ChangeReader;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an input file holds, found out when it is first asked for. A remote file would have to be
 * fetched for its checksums, so it has none, and is known by its changes where that is needed.
 */
final class FileContent {
  final StoredFile file;
  final String name;
  final ReadOptions options;
  final long rules;

  private final Map<RecordsRead, PrefixComparison> comparisons = new HashMap<>(0);
  private @Nullable String content;
  private @Nullable RecordsRead whole;

  FileContent(StoredFile file, ReadOptions options, long rules) {
    this.file = file;
    this.options = options;
    this.rules = rules;
    name = file.identity();
  }

  /** As in {@link AppliedFile}. */
  String content() throws IOException {
    if (content == null) {
      content = file.isRemote() ? file.size() + "-" : file.checksums(List.of(file.size())).get(0);
    }
    return content;
  }

  /** Whether it is sure to have the entry's bytes, with no need to read its records. */
  boolean hasBytesOf(AppliedFile entry) throws IOException {
    return file.size() == entry.file().size()
        && content().equals(entry.content())
        && (entry.hasChecksums()
            || (name.equals(entry.name()) && file.hasSizeAndTimeOf(entry.file())));
  }

  /** Whether it has the entry's bytes, and more after them. */
  boolean extendsBytesOf(AppliedFile entry) throws IOException {
    return !file.isRemote()
        && file.size() > entry.file().size()
        && file.checksums(List.of(entry.file().size())).get(0).equals(entry.content());
  }

  RecordsRead whole() throws IOException {
    if (whole == null) {
      try (ChangeReader reader = file.read(options)) {
        RecordDigest digest = new RecordDigest(options.weighted);
        digest.readUpTo(Long.MAX_VALUE, reader);
        whole = digest.sum();
      }
    }
    return whole;
  }

  PrefixComparison comparedWith(AppliedFile entry) throws IOException {
    PrefixComparison comparison = comparisons.get(entry.read());
    if (comparison == null) {
      comparison = PrefixComparison.of(this, entry.read());
      comparisons.put(entry.read(), comparison);
    }
    return comparison;
  }

  /** The entry of this file, with nothing read. */
  AppliedFile asNew() throws IOException {
    return inPlaceOf(
        new AppliedFile(file, content(), rules, AppliedFile.Progress.HALF, RecordsRead.NONE, 0, 0));
  }

  /** The entry, as that of this file. */
  AppliedFile inPlaceOf(AppliedFile entry) throws IOException {
    return new AppliedFile(
        new StoredFile(name, file.size(), file.modified(), file.inode(), file.created()),
        content(),
        rules,
        entry.progress(),
        entry.read(),
        entry.firstTurn(),
        entry.lastTurn());
  }
}
