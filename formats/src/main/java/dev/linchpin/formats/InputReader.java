package dev.linchpin.formats;

import dev.linchpin.formats.container.Partitions;
import dev.linchpin.formats.container.Unpacker;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.row.FieldsRead;
import dev.linchpin.formats.spi.FileStart;
import dev.linchpin.formats.spi.Format;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the plain files of an input one after another, and gives up on one that makes no sense. */
final class InputReader implements ChangeReader {
  private record Rejection(String reason, String location, String record) {}

  private final Unpacker unpacker;
  private final ReadOptions options;
  private final boolean live;

  /** Rejections wait for a first change, so that a wrong file gets one message and not many. */
  private final List<Rejection> held = new ArrayList<>();

  private String name;
  private ReadContext context;
  private @Nullable RecordReader reader;
  private boolean ended;

  InputReader(Unpacker unpacker, ReadOptions options, boolean live) {
    this.unpacker = unpacker;
    this.options = options;
    this.live = live;
    name = unpacker.name();
    context = ReadContext.begin(options, Map.of());
  }

  @Override
  public boolean next(ChangeHandler handler) throws IOException {
    while (true) {
      RecordReader current = reader != null ? reader : openNext(handler);
      if (current == null) {
        return false;
      }
      boolean more = read(current, handler);
      context.notices().handTo(handler, name);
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
    FieldsRead fields = context.rows().fieldsRead();
    fields.clear();
    try {
      return current.next(handler);
    } catch (BadRecord bad) {
      if (bad.concernsWholeInput()) {
        // Where nothing could be read before it either, the first fault is the cause.
        if (!held.isEmpty() && !context.rows().sawChange()) {
          throw new InputException(held.get(0).location(), held.get(0).reason());
        }
        throw new InputException(location(), bad.reason());
      }
      String shown = options.wholeRejections() ? current.excerpt() : fields.excerpt();
      held.add(new Rejection(bad.reason(), location(), shown));
      return true;
    }
  }

  private void settleHeld(ChangeHandler handler, boolean more) throws InputException {
    if (context.rows().sawChange()) {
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
    context = ReadContext.begin(options, Partitions.of(name));
    boolean pauses = live && member.layers().isEmpty();
    FileStart file = new FileStart(member, pauses, context, this::holdOverlong);
    try {
      reader = readerOf(file);
    } catch (BadRecord bad) {
      throw new InputException(name, bad.reason());
    }
    if (reader == null && !held.isEmpty()) {
      settleHeld(handler, false);
    }
    List<String> parts = new ArrayList<>(member.layers());
    Charset charset = file.declaredEncoding();
    if (charset != null) {
      parts.add(charset.name());
    }
    parts.add(reader == null ? "empty" : reader.description());
    handler.described(name, String.join(", ", parts));
    context.notices().handTo(handler, name);
  }

  /** Returns null if the file holds nothing but comments and blank lines. */
  private @Nullable RecordReader readerOf(FileStart file) throws IOException, BadRecord {
    if (options.edgeIsKey()) {
      throw new BadRecord("--fields edge=@key needs a topic: a file has no keys");
    }
    for (Format format : Formats.IN_TURN) {
      if (format.turn() != Format.Turn.BINARY && file.text().lines().isEmpty()) {
        return null;
      }
      RecordReader opened = format.open(file, context);
      if (opened != null) {
        return opened;
      }
    }
    throw new BadRecord(Formats.NONE_FITS);
  }

  private void holdOverlong(String excerpt, long line) {
    String shown = options.wholeRejections() ? excerpt : "";
    held.add(new Rejection(Limits.RECORD_TOO_LONG, name + ":" + line, shown));
  }

  @Override
  public String location() {
    return reader == null ? name : name + ":" + reader.line();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public long line() {
    return reader == null ? 0 : reader.line();
  }

  @Override
  public void close() throws IOException {
    unpacker.close();
  }
}
