package dev.linchpin.formats.binary;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.formats.ChangeReader;
import dev.linchpin.formats.Inputs;
import dev.linchpin.formats.RecordParser;
import dev.linchpin.formats.TopicRecord;
import dev.linchpin.formats.reading.Assumption;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.EdgeReference;
import dev.linchpin.formats.reading.ReadFlag;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.schema.SchemaSource;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** What a reader handed over, with each change as {@code +a>b#id*weight@time/graph}. */
final class ReadResult implements ChangeHandler {
  final List<String> changes = new ArrayList<>();
  final List<String> rejections = new ArrayList<>();
  final List<String> excerpts = new ArrayList<>();
  final List<String> waits = new ArrayList<>();
  int skipped;

  /** From words such as {@code source=a}, {@code where:score>1} and {@code timed}. */
  static ReadOptions options(String words) {
    Map<ReadFlag, List<String>> given = new HashMap<>();
    for (String word : words.split(" ", -1)) {
      String[] parts = word.split(":", 2);
      for (ReadFlag flag : ReadFlag.values()) {
        if (parts.length == 2
            ? flag.flag.equals("--" + parts[0])
            : word.contains("=") && flag == ReadFlag.FIELDS) {
          given.computeIfAbsent(flag, unused -> new ArrayList<>()).add(parts[parts.length - 1]);
        }
      }
    }
    if (words.contains("ignoring-ends")) {
      given.put(ReadFlag.IGNORE_COLUMNS, List.of("ends"));
    }
    if (words.contains("trusting")) {
      given.put(ReadFlag.ASSUME, Stream.of(Assumption.values()).map(Assumption::word).toList());
    }
    return new ReadOptions(given)
        .withWholeRejections(words.contains("whole"))
        .withTimes(words.contains("timed") ? ReadOptions.Times.REQUIRED : ReadOptions.Times.ORDER);
  }

  static ReadResult from(Path file, String options) throws IOException {
    return from(Inputs.open(file, options(options)));
  }

  static ReadResult from(byte[] file, String options) throws IOException {
    return from(
        Inputs.open(
            "in",
            new ByteArrayInputStream(file),
            () -> new SeekableInMemoryByteChannel(file),
            options(options)));
  }

  static ReadResult from(ChangeReader input) throws IOException {
    ReadResult taken = new ReadResult();
    try (ChangeReader reader = input) {
      while (reader.next(taken)) {}
    }
    return taken;
  }

  static ReadResult from(SchemaSource schemas, String options, List<byte[]> values)
      throws IOException {
    return new ReadResult().send(new RecordParser("topic", options(options), schemas), values);
  }

  ReadResult send(RecordParser parser, List<byte[]> values) throws IOException {
    for (byte[] value : values) {
      send(parser, new TopicRecord(null, value));
    }
    return this;
  }

  ReadResult send(RecordParser parser, TopicRecord record) throws IOException {
    parser.parse(record, ChangeColumns.NO_TIME, () -> "here", this);
    return this;
  }

  /** The changes, which must have come with no rejection. */
  String clean() {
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
    changes.add(
        (op == Op.ADD ? "+" : "-")
            + (op == Op.REMOVE && ref.edge() != null ? "" : source + ">" + target)
            + (ref.edge() == null ? "" : "#" + ref.edge())
            + (weight == 1 ? "" : "*" + weight)
            + (time == ChangeColumns.NO_TIME ? "" : "@" + time)
            + (graph.equals(ChangeColumns.DEFAULT_GRAPH) ? "" : "/" + graph));
  }

  @Override
  public void skipped() {
    skipped++;
  }

  @Override
  public void reject(String reason, String location, String record) {
    rejections.add(reason);
    excerpts.add(record);
  }

  @Override
  public void waiting(String input, String text) {
    waits.add(text);
  }
}
