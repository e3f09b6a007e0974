package dev.linchpin.connectors.file;

import dev.linchpin.connectors.common.ChunkEmitter;
import dev.linchpin.connectors.common.EndOfInputAction;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.window.ChunkBuilder;
import dev.linchpin.formats.ChangeReader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Gathers what the scanner reads into batches for the task's thread. */
final class BatchWriter {
  /** Stands for no watermark. */
  static final long NONE = Long.MIN_VALUE;

  private static final int MOST_MESSAGES = 4096;

  /** Messages, then a watermark, and what they add to the ledger. No checkpoint divides one. */
  record Batch(
      List<Inbound> messages,
      long watermark,
      UnaryOperator<ProcessedFiles> progress,
      boolean last) {}

  private final Consumer<Batch> out;
  private final List<Inbound> messages = new ArrayList<>();
  private ChunkBuilder chunks = new ChunkBuilder(/* initial= */ true, /* withOrigins= */ false);
  private Consumer<Inbound> ofFile = messages::add;

  BatchWriter(Consumer<Batch> out) {
    this.out = out;
  }

  /** The changes from here on are not of the initial graph. */
  void beginStream() {
    chunks = new ChunkBuilder(/* initial= */ false, /* withOrigins= */ true);
  }

  /** What takes the records of a file. Its messages pass through a step on their way. */
  ChunkEmitter feedOf(ChangeReader reader, boolean live, UnaryOperator<Inbound> step) {
    ofFile = message -> messages.add(step.apply(message));
    chunks.locateBy(new LocationPrefix(reader), reader::line);
    return new ChunkEmitter(chunks, live, reader::location, ofFile);
  }

  /** Adds messages, after the changes so far. */
  void add(List<Inbound> more) {
    drain();
    messages.addAll(more);
  }

  /** Makes messages of the changes so far. */
  void drain() {
    chunks.drain(ofFile);
  }

  void announceLastTime(FileInput input) {
    chunks.announceLastTime(
        input.ending() == EndOfInputAction.FINISH, input.keyGroups(), messages::add);
  }

  boolean isEmpty() {
    return chunks.isEmpty() && messages.isEmpty();
  }

  boolean isFull() {
    return chunks.isFull() || messages.size() >= MOST_MESSAGES;
  }

  void send(long watermark) {
    send(watermark, UnaryOperator.identity(), /* last= */ false);
  }

  void send(UnaryOperator<ProcessedFiles> progress) {
    send(NONE, progress, /* last= */ false);
  }

  void send(long watermark, UnaryOperator<ProcessedFiles> progress, boolean last) {
    drain();
    out.accept(new Batch(List.copyOf(messages), watermark, progress, last));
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
