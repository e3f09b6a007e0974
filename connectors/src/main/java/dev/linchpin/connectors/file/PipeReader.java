package dev.linchpin.connectors.file;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.connectors.common.ChunkEmitter;
import dev.linchpin.connectors.common.EventClock;
import dev.linchpin.connectors.store.Stores;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.formats.ChangeReader;
import dev.linchpin.formats.Inputs;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Reads standard input or a named pipe, which may pause, and whose times may close windows. */
final class PipeReader {
  private final FileInput input;
  private final BatchWriter out;
  private final int number;
  private final EventClock clock = new EventClock(NO_TIME, NO_TIME);
  private @Nullable ChunkEmitter emitter;
  private long openSlot = Long.MIN_VALUE;

  /** For the input of this number. */
  PipeReader(FileInput input, BatchWriter out, int number) {
    this.input = input;
    this.out = out;
    this.number = number;
  }

  static boolean isPipe(String name) {
    return name.equals(FileInput.STANDARD_INPUT)
        || (!Stores.isRemote(name)
            && Files.exists(Path.of(name))
            && !Files.isRegularFile(Path.of(name)));
  }

  void read(String name, ReadOptions options, boolean live) throws IOException {
    try (ChangeReader reader =
        name.equals(FileInput.STANDARD_INPUT)
            ? Inputs.openLive("standard input", sendingFirst(System.in), options)
            : Inputs.openLive(name, sendingFirst(new FileInputStream(name)), options)) {
      ChunkEmitter records = out.emitterOf(reader, live, null);
      records.from(ChunkEmitter.InputKind.OTHER, number, NO_TIME, NO_TIME);
      emitter = records;
      while (reader.next(records)) {
        long watermark = live ? watermarkAfter(records.endRecord()) : BatchWriter.NONE;
        if (watermark != BatchWriter.NONE || out.isFull()) {
          out.send(watermark, /* last= */ false);
        }
      }
    }
  }

  private long watermarkAfter(long time) {
    clock.observe(time);
    if (clock.confirmed() == NO_TIME) {
      return BatchWriter.NONE;
    }
    long slot = input.windowing().indexOf(clock.confirmed() - input.maxDelay());
    boolean moved = slot > openSlot;
    openSlot = Math.max(openSlot, slot);
    return moved ? input.windowing().start(slot) - 1 : BatchWriter.NONE;
  }

  /** A stream that sends what has been parsed before it waits for more. */
  private InputStream sendingFirst(InputStream stream) {
    return new FilterInputStream(stream) {
      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        if (!out.isEmpty() && available() == 0) {
          out.send();
        }
        int count = super.read(bytes, offset, length);
        // Under other clocks, a pipe must give the same events at whatever time it is read.
        if (emitter != null && input.windowing().clock() == Windowing.Clock.ARRIVAL) {
          emitter.from(ChunkEmitter.InputKind.OTHER, number, NO_TIME, System.currentTimeMillis());
        }
        return count;
      }
    };
  }
}
