package dev.linchpin.job.cli;

import dev.linchpin.flink.internal.failure.Fatal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** The files that a command replaces, known by how they start in every release. */
enum EarlierOutput {
  EXPORT("export", "graph,window,"),
  REPORT("report", "(?s)<!doctype html>.*<title>Linchpin report</title>");

  private static final int START_BYTES = 1024;

  private final String command;
  private final Pattern start;

  EarlierOutput(String command, String start) {
    this.command = command;
    this.start = Pattern.compile(start);
  }

  /** Fails if writing to this path would destroy anything else. */
  void requireReplaceable(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return;
    }
    try (InputStream in = Files.newInputStream(file)) {
      String text = new String(in.readNBytes(START_BYTES), StandardCharsets.ISO_8859_1);
      if (!text.isEmpty() && !start.matcher(text).lookingAt()) {
        throw new Fatal(
            "--output: %s is not from an earlier %s; move it away, or write somewhere else"
                .formatted(file, command));
      }
    }
  }
}
