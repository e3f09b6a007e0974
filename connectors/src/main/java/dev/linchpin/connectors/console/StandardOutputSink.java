package dev.linchpin.connectors.console;

import dev.linchpin.core.internal.biconnectivity.cyclewalks.Context;
import dev.linchpin.flink.internal.failure.Fatal;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.api.java.tuple.Tuple2;

/** Writes chunks of lines to standard output, at least once. Subtasks never share a line. */
public final class StandardOutputSink implements Sink<Tuple2<String, byte[]>> {
  /** The failure when the reader has gone, as {@code head} does once it has its lines. */
  public static final String CLOSED = "standard output was closed";

  private static final long serialVersionUID = 1;

  // System.out would hide the errors.
  private static final OutputStream OUT = new FileOutputStream(FileDescriptor.out);

  @Override
  public SinkWriter<Tuple2<String, byte[]>> createWriter(WriterInitContext context) {
    return new SinkWriter<>() {
      @Override
      public void write(Tuple2<String, byte[]> lines, Context unused) {
        print(lines.f1);
      }

      @Override
      public void flush(boolean endOfInput) {}

      @Override
      public void close() {}
    };
  }

  private static synchronized void print(byte[] lines) {
    try {
      OUT.write(lines);
    } catch (IOException e) {
      throw new Fatal(
          isBrokenPipe(e) ? CLOSED : "cannot write to standard output: " + e.getMessage(), e);
    }
  }

  /** The message depends on the locale, so on Unix the kind of file decides as well. */
  private static boolean isBrokenPipe(IOException failure) {
    int kindMask = 0xF000;
    int pipe = 0x1000;
    try {
      if (((Integer) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & kindMask) == pipe) {
        return true;
      }
    } catch (IOException | UnsupportedOperationException | IllegalArgumentException notUnix) {
      // The message has to do.
    }
    return String.valueOf(failure.getMessage()).contains("pipe");
  }
}
