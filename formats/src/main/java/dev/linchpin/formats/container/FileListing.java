package dev.linchpin.formats.container;

import dev.linchpin.formats.reading.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.function.IOSupplier;

/**
 * The files of a folder or an archive, told apart by their names and their writer's commit log.
 *
 * @param inOrder whether the data are in the order of their names, or of their commits
 */
public record FileListing(List<Entry> data, List<String> leftOut, boolean inOrder) {
  private static final Pattern SIDE_FILE =
      Pattern.compile(
          "(?i)(^|/)((\\.[^./][^/]*|__MACOSX|_temporary|_spark_metadata)/"
              + "|(\\.[^/]*|_[^./]*|~\\$[^/]*|readme(\\.[^/]*)?|(licen[cs]e|copying)(\\.txt)?"
              + "|thumbs\\.db|desktop\\.ini|(meta|ent)\\.(?!csv|tsv|json|txt)[^/]*)$)"
              + "|\\.(md|html?|pdf|crc|bib|cff)$");
  private static final Pattern BEING_WRITTEN =
      Pattern.compile(
          "(?i)(\\.(te?mp|part(ial)?|filepart|inprogress(\\.[^/]*)?|crdownload|_COPYING_)|~"
              + "|(^|/)_([^/]*_)?tmp([-_.][^/]*)?)(/|$)");
  // Hadoop, Spark and Flink keep such names for what is not data, or not yet.
  private static final Pattern RESERVED = Pattern.compile("(^|/)_([^/=]*/|[^/]*$)");
  // But for the markers and settings of tools, such a file with an extension of data is data.
  private static final Pattern PREFIXED_DATA =
      Pattern.compile(
          "(?i)(^|/)(?![_.](success|(common_)?metadata|manifest|schema|config|settings)\\.|\\.\\w+rc\\.json)"
              + "(_|\\.(?![_#~]|tmp|nfs))[^/]+\\.([ct]sv|txt|(nd)?jsonl?|parquet|avro|g(raph)?ml|mtx"
              + "|edge(s|list)|t?gz|bz2|xz|zst|zip|tar)$");
  // Delta's, Hudi's and Iceberg's.
  private static final Pattern TABLE_LOG =
      Pattern.compile("(^|/)(_delta_log/.|\\.hoodie/.|metadata/[^/]*\\.metadata\\.json$)");

  /** A file by its path within the whole, or a folder, whose path ends in a slash. */
  public record Entry(String path, IOSupplier<InputStream> content) {
    /** Windows and some of its zip tools write backslashes. */
    String slashed() {
      return path.replace('\\', '/');
    }
  }

  /** A folder's data files, in name order. It is given all that it holds, by path. */
  public static <F> List<F> ofFolder(
      String name,
      Map<String, F> files,
      IOFunction<F, InputStream> opener,
      Consumer<String> leftOut)
      throws IOException {
    List<Entry> entries = new ArrayList<>();
    files.forEach((path, file) -> entries.add(new Entry(path, () -> opener.apply(file))));
    FileListing listing = of(name, entries, /* byName= */ true);
    listing.leftOut.stream()
        .filter(path -> !isSideFile(path) || isHiddenData(path))
        .forEach(leftOut);
    return listing.data.stream().map(entry -> files.get(entry.path())).toList();
  }

  /** The name is that of the whole, for messages. */
  static FileListing of(String name, List<Entry> entries, boolean byName) throws IOException {
    CommitLogs logs = new CommitLogs(name, entries);
    List<Entry> data = new ArrayList<>();
    List<String> leftOut = new ArrayList<>();
    for (Entry entry : sorted(entries, it -> logs.sortName(it.slashed(), byName ? it.path : ""))) {
      String path = entry.slashed();
      if (TABLE_LOG.matcher(path).find()) {
        throw new InputException(
            name,
            "this holds a table of Delta, Hudi or Iceberg, whose files include rows that it has deleted; write its present rows as plain Parquet");
      }
      if (!path.endsWith("/")) {
        if (isData(path) && logs.isCommitted(path)) {
          data.add(entry);
        } else {
          leftOut.add(path);
        }
      }
    }
    List<String> reserved = leftOut.stream().filter(FileListing::isOnlyReserved).toList();
    if (data.isEmpty() && !reserved.isEmpty()) {
      throw new InputException(
          name,
          "names that start with _ are left out, and it has no others; rename, or give as the input, %q",
          reserved);
    }
    boolean inOrder =
        byName || data.equals(sorted(data, it -> logs.sortName(it.slashed(), it.path)));
    return new FileListing(data, leftOut, inOrder);
  }

  /** Stops at files that look like data and are hidden, which may be by design or by accident. */
  public static void refuseHiddenData(String name, List<String> leftOut) throws InputException {
    List<String> hidden = leftOut.stream().filter(FileListing::isHiddenData).toList();
    if (!hidden.isEmpty()) {
      throw new InputException(
          name,
          "it has hidden files that look like data, %q; to read them, take the dot off their names; or, to leave them out, move them away or end their names in .tmp",
          hidden);
    }
  }

  private static boolean isHiddenData(String path) {
    return !isData(path)
        && isData(path.replaceFirst("(^|/)\\.(?=[^/]*$)", "$1_"))
        && PREFIXED_DATA.matcher(path).find();
  }

  private static boolean isData(String path) {
    boolean isPrefixed = PREFIXED_DATA.matcher(path).find();
    String unprefixed = isPrefixed ? path.replaceFirst("(^|/)_(?=[^/]*$)", "$1x") : path;
    return !isSideFile(path)
        && !BEING_WRITTEN.matcher(path).find()
        && !RESERVED.matcher(unprefixed).find();
  }

  private static List<Entry> sorted(List<Entry> entries, Function<Entry, String> name) {
    // Names that differ only by leading zeros have one key.
    Function<Entry, String> key = name.andThen(its -> FileOrder.keyOf(its) + '\0' + its);
    var keyed = entries.stream().map(entry -> Map.entry(key.apply(entry), entry));
    return keyed.sorted(Map.Entry.comparingByKey()).map(Map.Entry::getValue).toList();
  }

  /** Whether the path is hidden, a marker or documentation, and so will never hold edges. */
  private static boolean isSideFile(String path) {
    return SIDE_FILE.matcher(path).find();
  }

  /** Whether nothing but an underscore at its start speaks against a name. */
  public static boolean isOnlyReserved(String path) {
    return RESERVED.matcher(path).find()
        && !isSideFile(path)
        && !BEING_WRITTEN.matcher(path).find();
  }
}
