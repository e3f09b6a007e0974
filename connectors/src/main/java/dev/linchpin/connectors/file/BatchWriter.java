package dev.linchpin.connectors.file;

import dev.linchpin.connectors.common.ChunkEmitter;
import dev.linchpin.connectors.file.ProcessedFiles.EventTimes;
import dev.linchpin.connectors.file.ProcessedFiles.RunPosition;
import dev.linchpin.connectors.file.ProcessedFiles.SentQuestions;
import dev.linchpin.connectors.file.applied.AppliedFile;
import dev.linchpin.connectors.file.applied.AppliedFiles;
import dev.linchpin.flink.internal.ChunkBuilder;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.formats.ChangeReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gathers what the scanner reads into batches for the task's thread. */
final class BatchWriter {
  /** Stands for no watermark. */
  static final long NONE = Long.MIN_VALUE;

  private static final int MOST_MESSAGES = 4096;

  /** Messages, then a watermark, and the state after them. No checkpoint divides one. */
  record Batch(List<Inbound> messages, long watermark, ProcessedFiles state, boolean last) {}

  // The source's state, as it goes out with the next batch.
  final AppliedFiles applied;
  SentQuestions questions;
  RunPosition position;
  EventTimes times;

  private final Consumer<Batch> out;
  private final List<Inbound> messages = new ArrayList<>();
  private ChunkBuilder chunks = new ChunkBuilder(/* initial= */ true, /* withOrigins= */ false);
  private Consumer<Inbound> ofFile = messages::add;

  /** Goes on from the saved split, and from the saved entries of the applied files. */
  BatchWriter(ProcessedFiles saved, Collection<byte[]> entries, Consumer<Batch> out)
      throws IOException {
    this.out = out;
    applied = new AppliedFiles(entries, saved.writes(), this::add);
    questions = saved.questions();
    position = saved.position();
    times = saved.times();
    for (AppliedFile entry : saved.legacyEntries()) {
      applied.add(entry);
    }
  }

  /** The changes from here on are not of the initial graph. */
  void beginStream() {
    chunks = new ChunkBuilder(/* initial= */ false, /* withOrigins= */ true);
  }

  /** What takes the records of a file. If it is a snapshot, its messages are rewritten. */
  ChunkEmitter emitterOf(ChangeReader reader, boolean live, @Nullable SnapshotMessages snapshot) {
    ofFile = snapshot == null ? messages::add : message -> messages.add(snapshot.rewrite(message));
    chunks.locateBy(new LocationPrefix(reader), reader::line);
    return new ChunkEmitter(chunks, live, reader::location, ofFile);
  }

  /** Adds a message, after the changes so far. */
  void add(Inbound message) {
    chunks.drain(ofFile);
    messages.add(message);
  }

  void endFile(@Nullable SnapshotMessages snapshot) {
    if (snapshot != null) {
      chunks.drain(ofFile);
      messages.addAll(snapshot.end());
    }
  }

  void announceLastTime(FileInput input) {
    chunks.announceLastTime(input.ending().finishes(), input.keyGroups(), messages::add);
  }

  boolean isEmpty() {
    return chunks.isEmpty() && messages.isEmpty();
  }

  boolean isFull() {
    return chunks.isFull() || messages.size() >= MOST_MESSAGES;
  }

  void send() {
    send(NONE, /* last= */ false);
  }

  void send(long watermark, boolean last) {
    chunks.drain(ofFile);
    var state = new ProcessedFiles(applied.writes(), List.of(), questions, position, times);
    out.accept(new Batch(List.copyOf(messages), watermark, state, last));
    messages.clear();
  }

  /** It is asked for every change, and changes only with the member of an archive. */
  private static final class LocationPrefix implements Supplier<String> {
    private final ChangeReader reader;
    private String name = "";
    private String prefix = "";

    LocationPrefix(ChangeReader reader) {
      this.reader = reader;
    }

    @Override
    public String get() {
      if (!reader.name().equals(name)) {
        name = reader.name();
        prefix = name + ":";
      }
      return prefix;
    }
  }
}
