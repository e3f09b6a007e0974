package dev.linchpin.connectors.console;

import java.io.IOException;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.api.java.tuple.Tuple2;

/** Writes chunks of lines to standard output, at least once. Subtasks never share a line. */
public final class StandardOutputSink implements Sink<Tuple2<String, byte[]>> {
  private static final long serialVersionUID = 1;

  private final boolean awaitsReader;

  /**
   * Bytes in a pipe are lost with its reader.
   *
   * @param awaitsReader whether a checkpoint waits until they have been read
   */
  public StandardOutputSink(boolean awaitsReader) {
    this.awaitsReader = awaitsReader;
  }

  @Override
  public SinkWriter<Tuple2<String, byte[]>> createWriter(WriterInitContext context) {
    return new SinkWriter<>() {
      @Override
      public void write(Tuple2<String, byte[]> lines, SinkWriter.Context unused) {
        StandardOutput.write(lines.f1);
      }

      @Override
      public void flush(boolean endOfInput) throws IOException {
        if (awaitsReader) {
          StandardOutput.awaitReader();
        }
      }

      @Override
      public void close() {}
    };
  }
}
