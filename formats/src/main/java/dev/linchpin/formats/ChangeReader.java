package dev.linchpin.formats;

import dev.linchpin.formats.container.Partitions;
import dev.linchpin.formats.container.Unpacker;
import dev.linchpin.formats.document.GraphElements;
import dev.linchpin.formats.json.JsonFormat;
import dev.linchpin.formats.reading.Assumption;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.BufferedChanges;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.row.FieldsRead;
import dev.linchpin.formats.spi.Format;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import dev.linchpin.formats.table.TableReader;
import dev.linchpin.formats.text.TextInput;
import dev.linchpin.formats.text.TextSample;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads one input a step at a time, through all of its plain files. The same file and options
 * always give the same steps, so a count of steps is a position to resume from. Not safe for
 * several threads.
 *
 * <p>The changes of a file's first records are kept back until all of those are read, so that
 * ambiguous input stops the run before any of them counts.
 */
public final class ChangeReader implements Closeable {
  private static final int MOST_BUFFERED_CALLS = 4 * Limits.SAMPLE_RECORDS;

  private static final List<Format> INSTALLED =
      ServiceLoader.load(Format.class, Format.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .toList();

  private record Step(long line, BufferedChanges calls) {}

  private final Unpacker unpacker;
  private final ReadOptions options;
  private final boolean live;
  private final Queue<Step> buffered = new ArrayDeque<>();
  private String name;
  private ReadContext context;
  private @Nullable RecordReader reader;
  private long line;
  private long records;
  private long failures;
  private String firstFault = "";
  private String firstFaultAt = "";
  private boolean readAnyFile;
  private @Nullable InputException firstOtherTable;
  private boolean ended;

  ChangeReader(Unpacker unpacker, ReadOptions options, boolean live) {
    this.unpacker = unpacker;
    this.options = options;
    this.live = live;
    name = unpacker.name;
    context = ReadContext.begin(options, Map.of());
  }

  /**
   * Hands over the changes of one record, which may be none or several, or its rejection.
   *
   * @return false at the end of the input
   * @throws InputException if the input cannot be read any further
   */
  public boolean next(ChangeHandler handler) throws IOException {
    while (!ended) {
      Step step = buffered.poll();
      if (step != null) {
        line = step.line();
        step.calls().handTo(handler);
        return true;
      }
      if (reader == null) {
        openNext(handler);
      } else if (read(reader, handler)) {
        return true;
      }
    }
    return false;
  }

  private boolean read(RecordReader current, ChangeHandler handler) throws IOException {
    FieldsRead fields = context.rows().fieldsRead;
    fields.clear();
    line = -1;
    boolean more = true;
    try {
      more = current.step().next(handler);
    } catch (BadRecord bad) {
      if (bad.endsFile()
          || (bad.scope == BadRecord.Scope.AMBIGUOUS && records < Limits.SAMPLE_RECORDS)) {
        // Where nothing could be read before it either, the first fault is the cause.
        throw failures > 0 && !context.rows().sawChange() && bad.scope != BadRecord.Scope.AMBIGUOUS
            ? new InputException(firstFaultAt, firstFault)
            : new InputException(location(), bad.reason());
      }
      String shown = options.wholeRejections ? current.excerpt().get() : fields.excerpt();
      if (failures++ == 0) {
        firstFault = bad.reason();
        firstFaultAt = location();
      }
      handler.reject(bad.reason(), location(), shown);
    }
    if (more ? ++records == Limits.SAMPLE_RECORDS : records < Limits.SAMPLE_RECORDS) {
      checkFailureRate();
    }
    reader = more ? current : null;
    return more;
  }

  /** A wrong file gets one message, and not one for each record. */
  private void checkFailureRate() throws InputException {
    if (failures > 0 && !context.rows().sawChange()) {
      String which =
          records == Limits.SAMPLE_RECORDS
              ? "none of the first " + records + " records"
              : "no record";
      throw new InputException(firstFaultAt, "%s (%s can be read)", firstFault, which);
    }
    if (context.rows().guessed && failures >= 3 && 4 * failures > records) {
      String reason =
          "%s; %s of the first %s rows fail, so this may be no list of edges; save the edges alone; or, to read it as it is, give --columns source,target";
      throw new InputException(firstFaultAt, reason, firstFault, failures, records);
    }
  }

  private void openNext(ChangeHandler handler) throws IOException {
    Unpacker.Member member = unpacker.next();
    if (member != null) {
      open(member, handler);
      return;
    }
    ended = true;
    if (firstOtherTable != null && !readAnyFile) {
      throw firstOtherTable;
    }
    if (!unpacker.leftOut.isEmpty()) {
      handler.described(unpacker.name, "left out " + Excerpts.list(unpacker.leftOut));
    }
  }

  private void open(Unpacker.Member member, ChangeHandler handler) throws IOException {
    name = member.name();
    context = ReadContext.begin(options, Partitions.of(name));
    context.rows().times.placeIsKnown =
        unpacker.inNameOrder || options.assumes(Assumption.STORED_ORDER);
    line = 0;
    records = 0;
    failures = 0;
    boolean pauses = live && member.layers().isEmpty();

    List<String> parts = new ArrayList<>(member.layers());
    try {
      reader = readerOf(member, pauses, parts);
      parts.add(reader == null ? "empty" : reader.description());
      readAnyFile |= reader != null;
    } catch (BadRecord bad) {
      InputException fault = new InputException(name, bad.reason());
      if (bad.scope != BadRecord.Scope.OTHER_TABLE || name.equals(unpacker.name)) {
        throw fault;
      }
      firstOtherTable = firstOtherTable == null ? fault : firstOtherTable;
      parts.add("left out, as it lacks the ends of --fields");
    }
    handler.described(name, String.join(", ", parts));
    bufferFirstRecords(pauses);
  }

  /** An input that may pause is kept back only until its first change. */
  private void bufferFirstRecords(boolean pauses) throws IOException {
    BufferedChanges calls = new BufferedChanges();
    int count = 0;
    while (reader != null
        && records < Limits.SAMPLE_RECORDS
        && (!context.rows().sawChange() || (!pauses && count < MOST_BUFFERED_CALLS))
        && read(reader, calls)) {
      buffered.add(new Step(line(), calls));
      count += calls.size();
      calls = new BufferedChanges();
    }
  }

  /** Adds any declared encoding to the layers. Null for nothing but comments and blank lines. */
  private @Nullable RecordReader readerOf(Unpacker.Member file, boolean pauses, List<String> layers)
      throws IOException, BadRecord {
    BadRecord.rejectIf(options.edgeIsKey, "--fields edge=@key needs a topic: a file has no keys");
    for (Format format : INSTALLED) {
      RecordReader opened = format.open(file, context);
      if (opened != null) {
        return opened;
      }
    }
    TextSample text =
        new TextSample(TextInput.open(name, file.content(), pauses, options.encoding()));
    Stream.ofNullable(text.input.declared()).forEach(charset -> layers.add(charset.name()));
    if (text.lines.isEmpty()) {
      return null;
    }
    RecordReader opened = GraphElements.open(text, context);
    opened = opened != null ? opened : JsonFormat.open(text, context);
    return opened != null ? opened : TableReader.open(text, context);
  }

  /** Where the current record starts, such as {@code edges.csv:12}. */
  public String location() {
    return line() == 0 ? name : name + ":" + line();
  }

  /** The first part of that: the file, or the member of an archive. */
  public String name() {
    return name;
  }

  public long line() {
    return line >= 0 ? line : reader == null ? 0 : reader.line().getAsLong();
  }

  @Override
  public void close() throws IOException {
    unpacker.close();
  }
}
