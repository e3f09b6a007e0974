package dev.linchpin.formats.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.CapturedRow;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.formats.ChangeReader;
import dev.linchpin.formats.Inputs;
import dev.linchpin.formats.RecordParser;
import dev.linchpin.formats.TopicRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.EdgeReference;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.ReadFlag;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * What a reader handed over, with each change as {@code +a>b}, then its id, weight, time and graph.
 */
public final class ReadResult implements ChangeHandler {
  public static final ReadOptions DEFAULTS = ReadOptions.defaults();
  public static final ReadOptions TIMED = DEFAULTS.withTimes(ReadOptions.Times.REQUIRED);

  public final List<String> changes = new ArrayList<>();
  public final List<String> rejections = new ArrayList<>();
  public final List<String> excerpts = new ArrayList<>();

  public final List<String> descriptions = new ArrayList<>();
  public final Map<String, ChangeColumns> columns = new TreeMap<>();

  /** The captured rows that exist, as the job keeps them for changes that come in order. */
  public final Set<List<Object>> table = new HashSet<>();

  /** Why the job would have stopped. */
  public final List<String> stops = new ArrayList<>();

  public int skipped;

  public static ReadResult of(String text) throws IOException {
    return of(text, DEFAULTS);
  }

  public static ReadResult of(String text, ReadOptions options) throws IOException {
    return of(text.getBytes(UTF_8), options);
  }

  public static ReadResult of(byte[] bytes, ReadOptions options) throws IOException {
    return of(Inputs.open("in", new ByteArrayInputStream(bytes), null, options));
  }

  public static ReadResult of(ChangeReader input) throws IOException {
    return new ReadResult().all(input);
  }

  /** Reads a topic's records, given as a key and a value each, all with this time. */
  public ReadResult records(ReadOptions options, long time, List<TopicRecord> records) {
    try {
      RecordParser parser = new RecordParser("topic", options, null);
      for (TopicRecord record : records) {
        parser.parse(record, time, () -> "topic/0/0", this);
      }
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The same for values with no key. */
  public static ReadResult values(ReadOptions options, long time, List<String> values) {
    return new ReadResult()
        .records(options, time, values.stream().map(value -> record(null, value)).toList());
  }

  public static TopicRecord record(String key, String value) {
    return new TopicRecord(
        key == null ? null : key.getBytes(UTF_8), value == null ? null : value.getBytes(UTF_8));
  }

  public ReadResult all(ChangeReader input) throws IOException {
    try (ChangeReader reader = input) {
      while (reader.next(this)) {}
    }
    return this;
  }

  /** The changes of an input that must have no rejection, joined by spaces. */
  public static String changes(String text) throws IOException {
    return changes(text, DEFAULTS);
  }

  public static String changes(String text, ReadOptions options) throws IOException {
    return of(text, options).clean();
  }

  public static void assertRefused(String text, ReadOptions options, String... words) {
    assertThatThrownBy(() -> of(text, options))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(words);
  }

  public static ReadOptions columns(String list) {
    return ReadOptions.of(ReadFlag.COLUMNS, list.split(",", -1));
  }

  public String clean() {
    assertThat(rejections).isEmpty();
    return String.join(" ", changes);
  }

  @Override
  public void change(
      String graph,
      Op op,
      String source,
      String target,
      double weight,
      long time,
      EdgeReference ref) {
    ChangeColumns own = columns.computeIfAbsent(graph, unused -> new ChangeColumns());
    own.append(op, source, target, weight, time);
    own.setLastIdAndUntil(ref.edge(), ref.until());
    String ends = source + (op == Op.ADD || op == Op.REMOVE ? ">" + target : "");
    changes.add(
        (op == Op.ADD || op == Op.ADD_VERTEX ? "+" : "-")
            + (op == Op.REMOVE && ref.edge() != null ? "" : ends)
            + (ref.edge() == null ? "" : "#" + ref.edge())
            + (weight == 1 ? "" : "*" + weight)
            + (time == ChangeColumns.NO_TIME ? "" : "@" + time)
            + (graph.equals(ChangeColumns.DEFAULT_GRAPH) ? "" : "/" + graph));
  }

  @Override
  public void captured(String graph, CapturedRow row) {
    List<Object> own = List.of(graph, row.hash());
    if (row.kind() == CapturedRow.Kind.INSERTED) {
      table.add(own);
    } else if (row.kind() == CapturedRow.Kind.DELETED) {
      table.remove(own);
      if (table.contains(List.<Object>of(graph, row.other()))) {
        stops.add(row.fault());
      }
    } else if (row.kind() == CapturedRow.Kind.EXPECTED && !table.contains(own)) {
      stops.add(row.fault());
    }
  }

  @Override
  public void skipped() {
    skipped++;
  }

  @Override
  public void reject(String reason, String location, String record) {
    rejections.add(location + " " + reason);
    excerpts.add(record);
  }

  @Override
  public void described(String input, String description) {
    descriptions.add(description);
  }
}
