package dev.linchpin.connectors.file;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;
import org.apache.flink.core.fs.FSDataOutputStream;

/**
 * Writes to a stream on a thread of its own, and syncs as it goes. A job can make gigabytes of
 * events between two checkpoints, and would otherwise stand still while a checkpoint syncs them.
 * Its owner must {@link #drain} it before anything else touches the stream.
 */
final class WriteBehind implements AutoCloseable {
  private static final int BATCH_BYTES = 1 << 18;
  private static final int WRITE_OVERHEAD = 48;
  private static final int SYNC_BYTES = 16 << 20;
  // Enough to go on through a sync, in a heap that has the room.
  private static final long MOST_BATCHES =
      Math.min(128, Runtime.getRuntime().maxMemory() / 128 / BATCH_BYTES);

  @SuppressWarnings("ArrayRecordComponent")
  private record Write(byte[] bytes, OutputStream out) {}

  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(
          BasicThreadFactory.builder().namingPattern("linchpin-folder").daemon(true).build());
  private final boolean syncs;
  private final Queue<Future<?>> pending = new ArrayDeque<>();
  private List<Write> batch = new ArrayList<>();
  private long batchBytes;
  // Only the writing thread uses this.
  private long unsynced;

  WriteBehind(boolean syncs) {
    this.syncs = syncs;
  }

  /** The bytes must not change afterwards. A failure is thrown by a later call. */
  void write(byte[] bytes, OutputStream out) throws IOException {
    batch.add(new Write(bytes, out));
    batchBytes += bytes.length + WRITE_OVERHEAD;
    if (batchBytes >= BATCH_BYTES) {
      submit();
      awaitAllBut(MOST_BATCHES);
    }
  }

  /** Returns once everything is in its stream. */
  void drain() throws IOException {
    if (!batch.isEmpty()) {
      submit();
    }
    awaitAllBut(0);
  }

  /** Gives up what is not written yet; no checkpoint holds it. */
  @Override
  public void close() {
    thread.shutdownNow();
  }

  private void submit() {
    List<Write> writes = batch;
    batch = new ArrayList<>();
    batchBytes = 0;
    pending.add(
        thread.submit(
            () -> {
              for (Write write : writes) {
                perform(write);
              }
              return null;
            }));
  }

  private void perform(Write write) throws IOException {
    write.out().write(write.bytes());
    unsynced += write.bytes().length;
    if (syncs && unsynced >= SYNC_BYTES && write.out() instanceof FSDataOutputStream file) {
      file.sync();
      unsynced = 0;
    }
  }

  /** A failed batch stays in front, so that nothing after it can ever be committed. */
  private void awaitAllBut(long batches) throws IOException {
    try {
      while (pending.size() > batches || (!pending.isEmpty() && pending.element().isDone())) {
        pending.element().get();
        pending.remove();
      }
    } catch (ExecutionException e) {
      throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while writing events");
    }
  }
}
