package dev.linchpin.job.run;

import dev.linchpin.flink.internal.failure.FatalException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** The files that a command replaces, known by how they start or end in every release. */
public enum EarlierOutput {
  CSV_EXPORT("export", /* atEnd= */ false, "graph,window,"),
  PARQUET_EXPORT(
      "export",
      /* atEnd= */ true,
      "(?s).*" + Pattern.quote(EarlierOutput.PARQUET_KEY) + ".*PAR1\\z"),
  REPORT("report", /* atEnd= */ false, "(?s)<!doctype html>.*<title>Linchpin report</title>");

  /** In the metadata of an exported Parquet file, which lie near the end of its footer. */
  public static final String PARQUET_KEY = "dev.linchpin.export";

  private static final int SAMPLE_BYTES = 1024;

  private final String command;
  private final boolean atEnd;
  private final Pattern sample;

  EarlierOutput(String command, boolean atEnd, String sample) {
    this.command = command;
    this.atEnd = atEnd;
    this.sample = Pattern.compile(sample);
  }

  /** Whether the command wrote this regular file. */
  public boolean wrote(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      in.skipNBytes(atEnd ? Math.max(0, Files.size(file) - SAMPLE_BYTES) : 0);
      String text = new String(in.readNBytes(SAMPLE_BYTES), StandardCharsets.ISO_8859_1);
      return sample.matcher(text).lookingAt();
    }
  }

  /** Fails if writing to this path would destroy anything else. */
  public void requireReplaceable(Path file) throws IOException {
    if (Files.isRegularFile(file) && Files.size(file) > 0 && !wrote(file)) {
      throw refusal(file);
    }
  }

  /** The failure for a file that is in the way. */
  public FatalException refusal(Path file) {
    return new FatalException(
        "--output: %s is not from an earlier %s; move it away, or write somewhere else"
            .formatted(file, command));
  }
}
