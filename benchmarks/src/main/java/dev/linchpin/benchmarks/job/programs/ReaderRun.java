package dev.linchpin.benchmarks.job.programs;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.formats.ChangeReader;
import dev.linchpin.formats.Inputs;
import dev.linchpin.formats.RecordParser;
import dev.linchpin.formats.TopicRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.EdgeReference;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.schema.RegistryAccess;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Times a reader alone, on its second pass: over a file, or over a topic's records in memory. */
public final class ReaderRun implements ChangeHandler {
  private long changes;

  private ReaderRun() {}

  /** Takes a file; or a file of records, each after its length, and the URL of their registry. */
  public static void main(String[] args) throws IOException {
    Path file = Path.of(args[0]);
    ReadOptions options = ReadOptions.defaults().withTimes(ReadOptions.Times.ORDER);
    List<byte[]> records = args.length > 1 ? load(file) : List.of();
    for (int pass = 0; pass < 2; pass++) {
      ReaderRun counter = new ReaderRun();
      long began = System.nanoTime();
      if (args.length > 1) {
        boolean framed = records.get(0)[0] == 0;
        RecordParser parser =
            new RecordParser(
                "topic",
                options,
                framed ? RegistryAccess.of(args[1], Map.of(), "", List.of()) : null);
        for (byte[] record : records) {
          parser.parse(new TopicRecord(null, record), ChangeColumns.NO_TIME, () -> "", counter);
        }
      } else {
        try (ChangeReader reader = Inputs.open(file, options)) {
          while (reader.next(counter)) {}
        }
      }
      if (pass == 1) {
        System.out.printf(
            Locale.ROOT,
            "%d changes, %.4f seconds%n",
            counter.changes,
            (double) (System.nanoTime() - began) / 1e9);
      }
    }
  }

  private static List<byte[]> load(Path file) throws IOException {
    List<byte[]> records = new ArrayList<>();
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      for (int length; (length = in.read()) >= 0; ) {
        records.add(in.readNBytes(length));
      }
    }
    return records;
  }

  @Override
  public void change(
      String graph, Op op, long source, long target, double weight, long time, EdgeReference hold) {
    changes++;
  }

  @Override
  public void change(
      String graph,
      Op op,
      String source,
      String target,
      double weight,
      long time,
      EdgeReference hold) {
    changes += source.isEmpty() || target.isEmpty() ? 0 : 1;
  }

  @Override
  public void reject(String reason, String location, String record) {
    throw new IllegalStateException(reason);
  }
}
