package dev.linchpin.formats.container;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.linchpin.formats.container.FileListing.Entry;
import dev.linchpin.formats.reading.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The logs of writers that give a file its final name before they commit it. */
final class CommitLogs {
  private static final JsonFactory JSON = new JsonFactory();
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
  private final Set<String> added = new HashSet<>();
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
          Map<String, List<String>> lists = textsOf(entry, "");
          lists.getOrDefault("added", List.of()).forEach(f -> added.add(marker.group(1) + f));
          lists.getOrDefault("removed", List.of()).forEach(f -> removed.add(marker.group(1) + f));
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
    return !removed.contains(path) && (!isLogged || added.contains(path));
  }

  /** From the last batch back to a compact one, which sums up all before it. */
  private void readStream(String folder, NavigableMap<Long, Entry> batches) throws IOException {
    for (long number = batches.isEmpty() ? -1 : batches.lastKey(); number >= 0; number--) {
      Entry batch = batches.get(number);
      if (batch == null) {
        throw new InputException(name, folder + "_spark_metadata lacks the batch " + number);
      }
      Map<String, List<String>> fields = textsOf(batch, "v1");
      List<String> uris = fields.getOrDefault("path", List.of());
      List<String> actions = fields.getOrDefault("action", List.of());
      for (int i = 0; i < uris.size(); i++) {
        boolean deletes = i < actions.size() && actions.get(i).equals("delete");
        (deletes ? removed : added).add(pathOf(Partitions.unescape(uris.get(i)), folder));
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

  /** The texts in a log's JSON, by the name of their field. */
  private Map<String, List<String>> textsOf(Entry log, String version) throws IOException {
    Map<String, List<String>> texts = new HashMap<>();
    try (InputStream in = log.content().get()) {
      if (!new String(in.readNBytes(version.length()), UTF_8).equals(version)) {
        throw new IOException("it does not start with " + version);
      }
      JsonParser json = JSON.createParser(in);
      List<String> values = new ArrayList<>();
      for (JsonToken token; (token = json.nextToken()) != null; ) {
        if (token == JsonToken.FIELD_NAME) {
          values = texts.computeIfAbsent(json.currentName(), unused -> new ArrayList<>());
        } else if (token == JsonToken.VALUE_STRING) {
          values.add(json.getText());
        }
      }
    } catch (IOException e) {
      throw GuardedStream.failure(name + "/" + log.path(), false, e);
    }
    return texts;
  }
}
