package dev.linchpin.connectors.file;

import static dev.linchpin.core.internal.change.ChangeColumns.NO_TIME;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.json.QuestionJson;
import dev.linchpin.connectors.source.Ending;
import dev.linchpin.connectors.source.EventClock;
import dev.linchpin.connectors.source.Feed;
import dev.linchpin.connectors.store.StoredFile;
import dev.linchpin.connectors.store.Stores;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.input.ChunkBuilder;
import dev.linchpin.formats.ChangeReader;
import dev.linchpin.formats.Inputs;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Reads the inputs from end to end on a thread of its own, since a read may block. */
final class FileScanner {
  /** Stands for no watermark. */
  static final long NONE = Long.MIN_VALUE;

  private static final int MOST_MESSAGES = 4096;

  /** Messages, then a watermark, and what they add to the ledger. No checkpoint divides one. */
  record Batch(
      List<Inbound> messages, long watermark, UnaryOperator<Ledger> progress, boolean last) {}

  private final FileInput input;
  private final Ledger ledger;
  private final Ledger.Bookmark bookmark;
  private final Resumer resumer;
  private final Consumer<Batch> out;
  private final EventClock clock = new EventClock();
  private final List<Inbound> messages = new ArrayList<>();
  private ChunkBuilder chunks = new ChunkBuilder(/* initial= */ true, /* withOrigins= */ false);
  private @Nullable ChangeReader reader;
  private String inputName = "";
  private String locationPrefix = "";
  private @Nullable FolderClock folderClock;
  private long openSlot = Long.MIN_VALUE;
  private int inputsBegun;

  FileScanner(FileInput input, Ledger ledger, Consumer<Batch> out) {
    this.input = input;
    this.ledger = ledger;
    this.bookmark =
        ledger.bookmark().run().equals(input.run()) ? ledger.bookmark() : Ledger.Bookmark.NONE;
    this.resumer = new Resumer(ledger.entries(), bookmark.claimed());
    this.out = out;
  }

  void scan() throws IOException {
    Watch watch = input.watch();
    FolderFollower follower =
        watch == null ? null : new FolderFollower(input, watch, resumer, ledger.times());
    List<String> names = new ArrayList<>(input.initial());
    names.addAll(follower == null ? input.files() : follower.firstNames());
    StoredFile unfinished = resumer.unfinishedAmong(names);
    String questions = input.questions();
    if (questions != null && beginInput()) {
      readQuestions(StoredFile.of(questions));
    }
    for (String file : input.initial()) {
      read(file, input.initialOptions().forFiles(input.initial()), false);
    }
    announceLastTime();
    send(Windowing.START, UnaryOperator.identity());

    boolean live = input.maxDelay() != FileInput.NEVER_LATE;
    chunks = new ChunkBuilder(/* initial= */ false, /* withOrigins= */ true);
    chunks.locateBy(this::locationPrefix, () -> Objects.requireNonNull(reader).line());
    if (follower != null) {
      folderClock = follower.clock();
      follower.follow(
          unfinished,
          file -> readTracked(file, feed(live)),
          watermark -> send(watermark, UnaryOperator.identity()));
    }
    for (String file : input.files()) {
      read(file, input.options().forFiles(input.files()), live);
    }
    announceLastTime();
    // A run that ends has answered its questions, and the next may ask them again.
    boolean ends = input.ending() != Ending.STAND_ASIDE;
    out.accept(
        new Batch(
            List.copyOf(messages),
            ends ? Long.MAX_VALUE : NONE,
            before -> ends ? before.withQuestions("") : before,
            true));
  }

  private void announceLastTime() {
    chunks.announceLastTime(input.ending() == Ending.FINISH, input.keyGroups(), messages::add);
  }

  /** Goes on to the next input. Returns false if this run finished it before a failover. */
  private boolean beginInput() {
    return ++inputsBegun > bookmark.inputs();
  }

  /** Sends the last of an input. */
  private void finishInput(UnaryOperator<Ledger> progress) {
    Ledger.Bookmark moved = new Ledger.Bookmark(input.run(), inputsBegun, resumer.claimed());
    send(NONE, before -> progress.apply(before).with(moved));
  }

  private void readQuestions(StoredFile file) throws IOException {
    byte[] bytes;
    try (InputStream in = file.open()) {
      bytes = in.readAllBytes();
    }
    String content = isPipe(file.name()) ? "" : Digest.ofBytes(new ByteArrayInputStream(bytes));
    if (!content.isEmpty() && content.equals(ledger.questions())) {
      Diagnostics.say(file.name() + ": skipped, already asked");
      finishInput(UnaryOperator.identity());
      return;
    }
    String text = new String(bytes, StandardCharsets.UTF_8);
    List<String> lines = text.replaceFirst("^\ufeff", "").lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      if (!lines.get(i).isBlank()) {
        messages.add(
            QuestionJson.read(lines.get(i), file.name() + ":" + (i + 1), input.questionWindow()));
      }
    }
    finishInput(before -> before.withQuestions(content));
  }

  private void read(String name, ReadOptions options, boolean live) throws IOException {
    if (!beginInput()) {
      return;
    }
    Feed feed = feed(live);
    feed.from(Feed.InputKind.OTHER, inputsBegun, NO_TIME, NO_TIME);
    if (name.equals(FileInput.STANDARD_INPUT)) {
      readOnce(
          Inputs.openLive("standard input", sendingFirst(System.in, feed), options), feed, live);
    } else if (isPipe(name)) {
      readOnce(
          Inputs.openLive(name, sendingFirst(new FileInputStream(name), feed), options),
          feed,
          live);
    } else if (input.tracked()) {
      readTracked(resumer.open(StoredFile.of(name), options), feed);
    } else {
      readOnce(StoredFile.of(name).read(options), feed, live);
    }
  }

  private static boolean isPipe(String name) {
    return !Stores.isRemote(name)
        && Files.exists(Path.of(name))
        && !Files.isRegularFile(Path.of(name));
  }

  private Feed feed(boolean live) {
    return new Feed(chunks, live, () -> Objects.requireNonNull(reader).location(), messages::add);
  }

  private String locationPrefix() {
    String name = Objects.requireNonNull(reader).name();
    if (!name.equals(inputName)) {
      inputName = name;
      locationPrefix = name + ":";
    }
    return locationPrefix;
  }

  private void readTracked(Resumer.Opened file, Feed feed) throws IOException {
    FolderClock time = folderClock;
    Ledger.Entry entry = file.entry();
    file.digest().forwardTo(feed);
    try (ChangeReader records = file.reader()) {
      if (records != null) {
        reader = records;
        // A file of a watched folder is there before it is read.
        long written = input.watch() == null ? NO_TIME : System.currentTimeMillis();
        feed.from(Feed.InputKind.TRACKED_FILE, file.index(), NO_TIME, written);
        long steps = entry.steps();
        while (records.next(file.digest())) {
          steps++;
          if (time != null) {
            time.observe(feed.endRecord());
          }
          if (isFull()) {
            send(NONE, progress(file.index(), entry.at(steps, file.digest().value(), false)));
          }
        }
        entry = entry.at(steps, file.digest().value(), true);
      }
    }
    resumer.finish(file.index(), entry);
    finishInput(progress(file.index(), entry));
  }

  private UnaryOperator<Ledger> progress(int index, Ledger.Entry entry) {
    Ledger.Times times = folderClock == null ? ledger.times() : folderClock.times();
    return before -> before.with(index, entry).with(times);
  }

  private void readOnce(ChangeReader opened, Feed feed, boolean live) throws IOException {
    try (ChangeReader records = opened) {
      reader = records;
      while (records.next(feed)) {
        long watermark = live ? watermarkAfter(feed.endRecord()) : NONE;
        if (watermark != NONE || isFull()) {
          send(watermark, UnaryOperator.identity());
        }
      }
      finishInput(UnaryOperator.identity());
    }
  }

  private long watermarkAfter(long time) {
    if (time != NO_TIME) {
      clock.observe(time);
    }
    if (clock.confirmed() == NO_TIME) {
      return NONE;
    }
    long slot = input.windowing().slotOf(clock.confirmed() - input.maxDelay());
    boolean moved = slot > openSlot;
    openSlot = Math.max(openSlot, slot);
    return moved ? input.windowing().start(slot) - 1 : NONE;
  }

  private boolean isFull() {
    return chunks.isFull() || messages.size() >= MOST_MESSAGES;
  }

  private void send(long watermark, UnaryOperator<Ledger> progress) {
    chunks.drain(messages::add);
    out.accept(new Batch(List.copyOf(messages), watermark, progress, false));
    messages.clear();
  }

  /** A stream that sends what has been parsed before it waits for more. */
  private InputStream sendingFirst(InputStream stream, Feed feed) {
    return new FilterInputStream(stream) {
      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        if (!(chunks.isEmpty() && messages.isEmpty()) && available() == 0) {
          send(NONE, UnaryOperator.identity());
        }
        int count = super.read(bytes, offset, length);
        // Under other clocks, a pipe must give the same events at whatever time it is read.
        if (input.windowing().clock() == Windowing.Clock.ARRIVAL) {
          feed.from(Feed.InputKind.OTHER, inputsBegun, NO_TIME, System.currentTimeMillis());
        }
        return count;
      }
    };
  }
}
