package dev.linchpin.core.internal.storage.snapshot;

import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import it.unimi.dsi.fastutil.io.FastByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.function.Consumer;

/** Streams a snapshot's sections, in the newest format. */
public final class SnapshotWriter {
  static final String MAGIC = "LPG";
  static final int FORMAT = 3;
  static final int CHUNK_BYTES = 8192;

  private final BinaryWriter out;
  private final BinaryWriter section;
  private final FastByteArrayOutputStream chunk = new FastByteArrayOutputStream();

  private SnapshotWriter(OutputStream stream) {
    out = new BinaryWriter(stream);
    section =
        new BinaryWriter(
            new OutputStream() {
              @Override
              public void write(int value) {
                write(new byte[] {(byte) value}, 0, 1);
              }

              @Override
              public void write(byte[] bytes, int offset, int length) {
                if (chunk.length + length > CHUNK_BYTES) {
                  writeChunk();
                }
                chunk.write(bytes, offset, length);
              }
            });
  }

  /** Writes the options and the sections that follow them, and leaves the stream open. */
  public static void write(OutputStream stream, GraphOptions options, Consumer<SnapshotWriter> rest)
      throws IOException {
    try {
      SnapshotWriter writer = new SnapshotWriter(stream);
      MAGIC.chars().forEach(writer.out::writeByte);
      writer.out.writeUnsigned(FORMAT);
      writer.add(
          Section.OPTIONS, out -> StoredOptions.write(options.given(), GraphOptions.MEANING, out));
      rest.accept(writer);
      writer.out.writeUnsigned(0);
      writer.out.writeChecksum();
      writer.out.flush();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** Writes one section. They must come in order. */
  public void add(Section kind, Consumer<BinaryWriter> content) {
    out.writeUnsigned(kind.tag);
    content.accept(section);
    section.flush();
    writeChunk();
    out.writeUnsigned(0);
  }

  private void writeChunk() {
    if (chunk.length > 0) {
      out.writeUnsigned(chunk.length);
      out.write(chunk.array, chunk.length);
      chunk.reset();
    }
  }
}
