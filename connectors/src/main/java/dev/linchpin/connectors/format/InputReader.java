package dev.linchpin.connectors.format;

import dev.linchpin.core.Op;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the plain files of an input one after another, and gives up on one that makes no sense. */
final class InputReader implements ChangeReader {
  private record Rejection(String reason, String location, String record) {}

  static final ChangeHandler SILENT =
      new ChangeHandler() {
        @Override
        public void change(String graph, Op op, long source, long target, double w, long time) {}

        @Override
        public void change(
            String graph, Op op, String source, String target, double w, long time) {}

        @Override
        public void reject(String reason, String location, String record) {}
      };

  private final Unpacker unpacker;
  private final ReadOptions options;
  private final boolean live;

  /** Rejections wait for a first change, so that a wrong file gets one message and not many. */
  private final List<Rejection> held = new ArrayList<>();

  private String name;
  private Notices notices = new Notices();
  private RowDecoder decoder;
  private @Nullable RecordReader reader;
  private boolean ended;

  InputReader(Unpacker unpacker, ReadOptions options, boolean live) {
    this.unpacker = unpacker;
    this.options = options;
    this.live = live;
    name = unpacker.name();
    decoder = new RowDecoder(options, notices);
  }

  @Override
  public boolean next(ChangeHandler handler) throws IOException {
    while (true) {
      RecordReader current = reader != null ? reader : openNext(handler);
      if (current == null) {
        return false;
      }
      boolean more = read(current, handler);
      notices.handTo(handler, name);
      if (!held.isEmpty()) {
        settleHeld(handler, more);
      }
      if (more) {
        return true;
      }
      reader = null;
    }
  }

  private boolean read(RecordReader current, ChangeHandler handler) throws IOException {
    try {
      return current.next(handler);
    } catch (BadRecord bad) {
      if (bad.concernsWholeInput()) {
        throw new InputException(location(), bad.reason());
      }
      held.add(new Rejection(bad.reason(), location(), current.excerpt()));
      return true;
    }
  }

  private void settleHeld(ChangeHandler handler, boolean more) throws InputException {
    if (decoder.sawChange()) {
      held.forEach(bad -> handler.reject(bad.reason(), bad.location(), bad.record()));
      held.clear();
    } else if (!more || held.size() >= Limits.LEADING_REJECTIONS) {
      String which = more ? "none of the first " + held.size() + " records" : "no record";
      Rejection first = held.get(0);
      throw new InputException(first.location(), first.reason() + " (" + which + " can be read)");
    }
  }

  private @Nullable RecordReader openNext(ChangeHandler handler) throws IOException {
    while (!ended && reader == null) {
      Unpacker.Member member = unpacker.next();
      if (member == null) {
        ended = true;
        if (!unpacker.leftOut().isEmpty()) {
          handler.notice(unpacker.name(), "left out " + Excerpts.list(unpacker.leftOut()));
        }
      } else {
        open(member, handler);
      }
    }
    return reader;
  }

  private void open(Unpacker.Member member, ChangeHandler handler) throws IOException {
    name = member.name();
    notices = new Notices();
    decoder = new RowDecoder(options, notices);
    boolean pauses = live && member.layers().isEmpty();
    TextInput text = TextInput.open(name, member.content(), pauses, options, notices);
    try {
      reader = new FormatSniffer(text, options, decoder, notices, this::holdOverlong).open();
    } catch (BadRecord bad) {
      throw new InputException(name, bad.reason());
    }
    if (reader == null && !held.isEmpty()) {
      settleHeld(handler, false);
    }
    List<String> parts = new ArrayList<>(member.layers());
    Charset charset = text.decoder().declared();
    if (charset != null) {
      parts.add(charset.name());
    }
    parts.add(reader == null ? "empty" : reader.description());
    handler.described(name, String.join(", ", parts));
    notices.handTo(handler, name);
  }

  private void holdOverlong(String excerpt, long line) {
    held.add(new Rejection(Limits.RECORD_TOO_LONG, name + ":" + line, excerpt));
  }

  @Override
  public boolean skip(long steps) throws IOException {
    for (long step = 0; step < steps; step++) {
      if (!next(SILENT)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public String location() {
    return reader == null ? name : name + ":" + reader.line();
  }

  @Override
  public String record() {
    return reader == null ? "" : reader.excerpt();
  }

  @Override
  public void close() throws IOException {
    unpacker.close();
  }
}
