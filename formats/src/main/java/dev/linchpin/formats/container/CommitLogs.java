package dev.linchpin.formats.container;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.linchpin.formats.container.FileListing.Entry;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.JsonTrees;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** The logs of writers that give a file its final name before they commit it. */
final class CommitLogs {
  private static final Pattern SPARK =
      Pattern.compile("(.*/|)_spark_metadata/(?:(\\d{1,18})(?:\\.compact)?|.*)");
  private static final Pattern DATABRICKS = Pattern.compile("(.*/|)_(started|committed)_(\\w+)");
  private static final Pattern OF_TRANSACTION = Pattern.compile("(.*/|)[^/]*-tid-(\\d+)-[^/]*");

  private final String name;
  // By the folder of each Spark stream, its batches.
  private final Map<String, NavigableMap<Long, Entry>> streams = new HashMap<>();
  // The folder and id of each of Databricks' transactions.
  private final Set<String> transactions = new HashSet<>();
  private final Set<String> paths = new HashSet<>();
  // With the name that each sorts by, since those that Spark gives are random.
  private final Map<String, String> added = new HashMap<>();
  private final Set<String> removed = new HashSet<>();

  /** Reads the logs among the entries. The name is that of the whole, for messages. */
  CommitLogs(String name, List<Entry> entries) throws IOException {
    this.name = name;
    for (Entry entry : entries) {
      paths.add(entry.slashed());
      Matcher spark = SPARK.matcher(entry.slashed());
      Matcher marker = DATABRICKS.matcher(entry.slashed());
      if (spark.matches()) {
        var batches = streams.computeIfAbsent(spark.group(1), unused -> new TreeMap<>());
        if (spark.group(2) != null) {
          batches.put(Long.valueOf(spark.group(2)), entry);
        }
      } else if (marker.matches()) {
        transactions.add(marker.group(1) + marker.group(3));
        if (marker.group(2).equals("committed")) {
          for (JsonNode lists : valuesOf(entry, "")) {
            lists.path("added").forEach(file -> added.put(marker.group(1) + file.asText(), ""));
            lists.path("removed").forEach(file -> removed.add(marker.group(1) + file.asText()));
          }
        }
      }
    }
    for (var stream : streams.entrySet()) {
      readStream(stream.getKey(), stream.getValue());
    }
  }

  /** True also for a file that no log is about. */
  boolean isCommitted(String path) {
    Matcher file = OF_TRANSACTION.matcher(path);
    boolean isLogged =
        streams.keySet().stream().anyMatch(path::startsWith)
            || (file.matches() && transactions.contains(file.group(1) + file.group(2)));
    return !removed.contains(path) && (!isLogged || added.containsKey(path));
  }

  /** Of a stream's file, its place among the commits; of any other, the given name. */
  String sortName(String path, String otherwise) {
    return StringUtils.defaultIfEmpty(added.get(path), otherwise);
  }

  /** From the last batch back to a compact one, which sums up all before it. */
  private void readStream(String folder, NavigableMap<Long, Entry> batches) throws IOException {
    for (long number = batches.isEmpty() ? -1 : batches.lastKey(); number >= 0; number--) {
      Entry batch = batches.get(number);
      if (batch == null) {
        throw new InputException(name, folder + "_spark_metadata lacks the batch " + number);
      }
      for (JsonNode file : valuesOf(batch, "v1")) {
        String path = pathOf(Partitions.unescape(file.path("path").asText()), folder);
        added.put(path, folder + number + "/" + added.size());
        if (file.path("action").asText().equals("delete")) {
          removed.add(path);
        }
      }
      if (batch.path().endsWith(".compact")) {
        return;
      }
    }
  }

  /** The folder may have moved since the URI was written, so its longest end that fits counts. */
  private String pathOf(String uri, String folder) {
    String end = uri;
    while (!paths.contains(folder + end) && end.contains("/")) {
      end = end.substring(end.indexOf('/') + 1);
    }
    return folder + end;
  }

  private List<JsonNode> valuesOf(Entry log, String version) throws IOException {
    try (InputStream in = log.content().get()) {
      if (!new String(in.readNBytes(version.length()), UTF_8).equals(version)) {
        throw new IOException("it does not start with " + version);
      }
      return JsonTrees.MAPPER.readerFor(JsonNode.class).<JsonNode>readValues(in).readAll();
    } catch (IOException e) {
      throw GuardedStream.failure(name + "/" + log.path(), false, e);
    }
  }
}
