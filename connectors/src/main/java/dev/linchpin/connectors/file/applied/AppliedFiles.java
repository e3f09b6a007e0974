package dev.linchpin.connectors.file.applied;

import dev.linchpin.connectors.file.applied.AppliedFile.Progress;
import dev.linchpin.connectors.store.StoredFile;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.state.ChecksummedValue;
import dev.linchpin.flink.internal.state.StoredForm;
import dev.linchpin.formats.container.Partitions;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The entries by number, with an index that finds each in constant time. Every change to one is a
 * message, by which {@link AppliedFilesOperator} keeps the stored copy.
 */
public final class AppliedFiles {
  /** Stands for no entry. */
  static final int NONE = -1;

  /** What an entry is looked up by, beside its content. */
  enum Attribute {
    INODE_AND_TIME,
    TIME,
    INODE,
    BASE_NAME,
    NOTHING;

    String of(StoredFile file) {
      return switch (this) {
        case INODE_AND_TIME -> file.inode() + file.modified();
        case TIME -> Long.toString(file.modified());
        case INODE -> file.inode();
        case BASE_NAME -> file.baseName();
        case NOTHING -> "";
      };
    }
  }

  private record Stored(long write, int number, AppliedFile entry) {}

  private static final StoredForm<Stored> FORM = new StoredForm<>(Stored.class);

  private final Consumer<Inbound> out;

  private final Map<Integer, AppliedFile> entries = new HashMap<>();
  private final Map<String, Integer> byName = new HashMap<>();
  // From the hash of a content and an attribute to the entry that last had both.
  private final Long2IntOpenHashMap index = new Long2IntOpenHashMap();
  private final NavigableSet<Long> sizes = new TreeSet<>();
  private final Set<Long> remoteSizes = new TreeSet<>();
  private final Set<Integer> halfRead = new TreeSet<>();
  // The name and inode of each file in which other changes have taken the place of applied ones.
  private final Set<String> rewritten = new HashSet<>();
  private long writes;
  private long lastOrderedTurn;
  private @Nullable AppliedFile latest;

  /** From the last message of each entry, after so many in all. New ones go to {@code out}. */
  public AppliedFiles(Collection<byte[]> messages, long expectedWrites, Consumer<Inbound> out)
      throws IOException {
    this.out = out;
    index.defaultReturnValue(NONE);
    List<Stored> stored = new ArrayList<>();
    for (byte[] sealed : messages) {
      stored.add(FORM.read(ChecksummedValue.open(sealed)));
    }
    stored.sort(Comparator.comparingLong(Stored::write));
    for (Stored each : stored) {
      take(each.number(), each.entry());
      writes = each.write();
    }
    if (writes != expectedWrites) {
      throw ChecksummedValue.damaged("the list of the files that were applied is not whole");
    }
  }

  /** The count of messages so far. */
  public long writes() {
    return writes;
  }

  /** Whether the file has been applied whole under its name and rules, and not touched since. */
  public boolean isApplied(StoredFile file, long rules) {
    int number = named(file.identity());
    if (number == NONE) {
      return false;
    }
    AppliedFile entry = get(number);
    return entry.isWhole()
        && entry.rules() == rules
        && entry.file().hasSizeAndTimeOf(file)
        && entry.file().inode().equals(file.inode());
  }

  /** Whether the file has the name, the inode or the size of one that is half read. */
  public boolean mayBeHalfRead(StoredFile file) {
    return halfRead.stream()
        .map(number -> get(number).file())
        .anyMatch(
            half ->
                half.name().equals(file.identity())
                    || half.size() == file.size()
                    || (!half.inode().isEmpty() && half.inode().equals(file.inode())));
  }

  public void add(AppliedFile entry) throws IOException {
    put(size(), entry);
  }

  /** Notes that changes come from a pipe, of which nothing else is known. */
  public void addPipe() throws IOException {
    RecordsRead any = new RecordsRead(0, 0, 0, 0, RecordsRead.ORDERED, List.of());
    StoredFile pipe = new StoredFile("-", -1, 0, "", 0);
    add(new AppliedFile(pipe, "pipe", 0, Progress.WHOLE, any, turn() + 1, turn() + 1));
  }

  void put(int number, AppliedFile entry) throws IOException {
    take(number, entry);
    byte[] sealed = ChecksummedValue.seal(FORM.write(new Stored(++writes, number, entry)));
    out.accept(new Inbound.FileEntry(number, sealed));
  }

  int size() {
    return entries.size();
  }

  AppliedFile get(int number) {
    AppliedFile entry = entries.get(number);
    if (entry == null) {
      throw ChecksummedValue.damaged("an entry of the files that were applied is missing");
    }
    return entry;
  }

  /** The entry that last had this name, unless it has moved on. */
  int named(String name) {
    return byName.getOrDefault(name, NONE);
  }

  /** Whether the entry's file had other changes before, so that its writer does not just append. */
  boolean wasRewritten(AppliedFile entry) {
    return rewritten.contains(entry.name() + entry.file().inode());
  }

  /** The latest entry that has this key of a content, and shares the attribute with the file. */
  int find(String key, Attribute attribute, StoredFile file) {
    int number = index.get(hash(key, attribute, file));
    boolean stillFits =
        number != NONE
            && keysOf(get(number)).contains(key)
            && attribute.of(get(number).file()).equals(attribute.of(file));
    return stillFits ? number : NONE;
  }

  /** Equal bytes in other folders of a data lake may give other changes. */
  static String keyOfBytes(String content, String name) {
    return content + Partitions.of(name);
  }

  static String keyOfChanges(long size, RecordsRead read) {
    return size + " " + read.changes();
  }

  /** The sizes that entries have had. */
  NavigableSet<Long> sizes() {
    return sizes;
  }

  /** Whether an entry without checksums has had this size. */
  boolean hasRemoteOfSize(long size) {
    return remoteSizes.contains(size);
  }

  Set<Integer> halfRead() {
    return halfRead;
  }

  /** The entry that has the latest turn. */
  @Nullable AppliedFile latest() {
    return latest;
  }

  /** The latest turn. */
  long turn() {
    return latest == null ? 0 : latest.lastTurn();
  }

  /** The latest turn of a file that has more than plain adds. */
  long lastOrderedTurn() {
    return lastOrderedTurn;
  }

  private void take(int number, AppliedFile entry) {
    AppliedFile before = entries.put(number, entry);
    if (before != null) {
      byName.remove(before.name(), number);
    }
    AppliedFile namesake = entries.get(named(entry.name()));
    if (namesake != null
        && namesake.file().inode().equals(entry.file().inode())
        && namesake.read().has(RecordsRead.ANY_CHANGE)
        && entry.read().has(RecordsRead.ANY_CHANGE)) {
      rewritten.add(entry.name() + entry.file().inode());
    }
    // An entry that is only abandoned must not take its name back from a later file.
    if (entry.progress() != Progress.ABANDONED || !byName.containsKey(entry.name())) {
      byName.put(entry.name(), number);
    }
    for (String key : keysOf(entry)) {
      for (Attribute attribute : Attribute.values()) {
        index.put(hash(key, attribute, entry.file()), number);
      }
    }
    sizes.add(entry.file().size());
    if (!entry.hasChecksums()) {
      remoteSizes.add(entry.file().size());
    }
    halfRead.remove(number);
    if (entry.progress() == Progress.HALF) {
      halfRead.add(number);
    }
    if (entry.lastTurn() >= turn()) {
      latest = entry;
    }
    if (entry.read().has(RecordsRead.ORDERED)) {
      lastOrderedTurn = Math.max(lastOrderedTurn, entry.lastTurn());
    }
  }

  private static List<String> keysOf(AppliedFile entry) {
    List<String> keys = new ArrayList<>(List.of(entry.content()));
    keys.add(keyOfBytes(entry.content(), entry.name()));
    if (entry.isWhole()) {
      keys.add(keyOfChanges(entry.file().size(), entry.read()));
    }
    return keys;
  }

  private static long hash(String key, Attribute attribute, StoredFile file) {
    String text = key + "/" + attribute.of(file);
    long hash = attribute.name().hashCode();
    for (int i = 0; i < text.length(); i++) {
      hash = HashCommon.murmurHash3(hash + text.charAt(i));
    }
    return hash;
  }
}
