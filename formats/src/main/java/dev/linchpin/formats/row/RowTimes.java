package dev.linchpin.formats.row;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.formats.reading.Assumption;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.ReadOptions.Times;
import dev.linchpin.formats.reading.ReadOptions.Untils;
import dev.linchpin.formats.reading.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Finds a row's two times: the one for its window and its expiry, and its place in time order. */
public final class RowTimes {
  private final ReadOptions options;
  private final TimeParser parser;
  private final RowOps ops;
  private final List<String> sampled = new ArrayList<>();
  private String sampledName = "";
  // Why no time of this input can be trusted, if that matters only to some rows.
  private @Nullable BadRecord ambiguity;
  private long recordTime = NO_TIME;
  private long orderTime = NO_TIME;
  private boolean captured;
  private boolean onTopic;
  private boolean sawEnded;
  private boolean sawOpen;

  /** Whether a row with no time can go by its file's place among the others. */
  public boolean placeIsKnown = true;

  RowTimes(ReadOptions options, TimeParser parser, RowOps ops) {
    this.options = options;
    this.parser = parser;
    this.ops = ops;
  }

  /** Until {@link #endCapture}, rows are change capture of this commit time, or of none. */
  public void beginCapture(long commitTime) {
    captured = true;
    orderTime = commitTime;
  }

  public void endCapture() {
    captured = false;
  }

  /** The time in a column, or {@code NO_TIME} if there is none that can be read. */
  public long ifValid(Row row, int column) {
    return options.times == Times.ORDER ? NO_TIME : parser.parseIfValid(row, column);
  }

  /** Throws the fault of a time if windows or expiry need it. */
  public void refuse(BadRecord bad) throws BadRecord {
    if (options.times != Times.SHOWN && options.times != Times.ORDER) {
      throw bad;
    }
  }

  void learn(Row row, Layout layout) {
    sampledName = layout.time < 0 ? sampledName : layout.name(layout.time);
    // A long value shows no convention, and a thousand of them would fill the heap.
    IntStream.of(layout.time, layout.updated, layout.until)
        .filter(c -> !row.isAbsent(c) && !row.isTime(c) && row.text(c).length() <= Limits.ID_BYTES)
        .forEach(column -> sampled.add(row.text(column).strip()));
  }

  void endSample() throws BadRecord {
    try {
      parser.learn(sampledName, sampled);
    } catch (BadRecord bad) {
      refuse(bad);
      ambiguity = bad;
    }
  }

  void beginRecord(long time) {
    recordTime = time;
    onTopic = true;
  }

  /** The row's own time, or else this one, or else its record's; none if times only give order. */
  public long of(Row row, Layout layout, long otherwise) throws BadRecord {
    boolean onlyOrders = options.times == Times.ORDER;
    long own = layout.time < 0 || (captured && onlyOrders) ? NO_TIME : own(row, layout);
    orderTime = captured ? orderTime : own;
    if (!placeIsKnown && orderTime == NO_TIME && (captured || orderMatters(row, layout))) {
      throw Assumption.STORED_ORDER.stop(
          "the tar's files are not in name order, and this row has no time to place it; unpack it and give the folder");
    }
    if (onlyOrders) {
      return NO_TIME;
    }
    long time = own != NO_TIME ? own : otherwise != NO_TIME ? otherwise : recordTime;
    if (time == NO_TIME && options.times == Times.REQUIRED) {
      throw new BadRecord(
          layout.time >= 0
              ? "the time is missing"
              : "time windows need a time; name it with --fields time=NAME or --columns");
    }
    return time;
  }

  /** When the interval of the row last given to {@link #of} ends, or else {@code NO_TIME}. */
  long until(Row row, Layout layout, long time) throws BadRecord {
    int column = layout.until;
    if (column >= 0 && options.untils == Untils.IGNORED) {
      refusePastBesidePresent(row, layout);
      return NO_TIME;
    }
    if (row.isEmpty(column)) {
      return NO_TIME;
    }
    long until = parser.parse(row, column);
    if (until == NO_TIME || until >= TimeParser.NEVER) {
      return NO_TIME;
    }
    if (options.untils == Untils.REFUSED) {
      throw cannotEnd(BadRecord.Scope.RUN, layout);
    }
    if (ambiguity != null) {
      throw ambiguity;
    }
    if (until < (time != NO_TIME || captured ? time : orderTime)) {
      throw new BadRecord("until is before the time; --fields until=_ leaves the column out");
    }
    return until;
  }

  /** Where every link has ended, the file is a history, whose graph is all that ever were. */
  private void refusePastBesidePresent(Row row, Layout layout) throws BadRecord {
    int column = layout.until;
    long until = row.isAbsent(column) ? TimeParser.NEVER : parser.parseIfValid(row, column);
    boolean open = until >= (onTopic ? TimeParser.NEVER : System.currentTimeMillis());
    sawOpen |= open;
    sawEnded |= !open;
    // A condition on the column has said which rows count.
    if ((onTopic ? !open : sawOpen && sawEnded)
        && !layout.isNamed(column)
        && options.where.stream().noneMatch(c -> Role.named(c.field()) == Role.UNTIL)) {
      throw cannotEnd(onTopic ? BadRecord.Scope.AMBIGUOUS : BadRecord.Scope.FILE, layout);
    }
  }

  private static BadRecord cannotEnd(BadRecord.Scope scope, Layout layout) {
    return new BadRecord(
        scope,
        "a row has an end, and only event-time windows, such as --window 1d, can end a link; to skip the rows that have an end, give --where %w; or, to keep them for good, give --fields until=_",
        StringUtils.defaultIfEmpty(layout.name(layout.until), "until") + "=");
  }

  /** Of the row last given to {@link #of}. */
  void reportOrder(ChangeHandler handler) {
    handler.order(orderTime, captured || orderTime == NO_TIME);
  }

  /** A row that is skipped need not have a time. */
  void reportOrderOfSkipped(Row row, Layout layout, ChangeHandler handler) {
    try {
      orderTime = layout.time < 0 ? NO_TIME : own(row, layout);
    } catch (BadRecord bad) {
      orderTime = NO_TIME;
    }
    reportOrder(handler);
  }

  /**
   * All versions of a row were created at one time, so only the time of their update orders them.
   * But where times make windows, a table's dump has each edge from its creation on.
   */
  private int timeColumn(Row row, Layout layout) throws BadRecord {
    if (row.isAbsent(layout.updated)) {
      return layout.time;
    }
    if (options.times == Times.ORDER || options.times == Times.SHOWN) {
      return layout.updated;
    }
    boolean mayBeVersion = options.hasEdgeIds() || ops.mayRemove(row, layout);
    if (!mayBeVersion
        || layout.until >= 0
        || row.text(layout.updated).equals(row.text(layout.time))) {
      return layout.time;
    }
    if (layout.op < 0 && !onTopic) {
      throw BadRecord.ambiguous(
          "the row was updated after it was created; to apply it when it was updated, give --fields %w; or, if it holds from its creation on, give --fields %w",
          "time=" + layout.name(layout.updated), "time=" + layout.name(layout.time));
    }
    return layout.updated;
  }

  private long own(Row row, Layout layout) throws BadRecord {
    int column = timeColumn(row, layout);
    BadRecord fault = ambiguity;
    if (fault == null) {
      try {
        return row.isEmpty(layout.clock)
            ? parser.parse(row, column)
            : parser.parse(row.text(layout.time) + " " + row.text(layout.clock));
      } catch (BadRecord bad) {
        fault = bad;
      }
    }
    refuse(fault);
    if (captured || !orderMatters(row, layout)) {
      return NO_TIME;
    }
    throw new BadRecord(
        fault.scope, "%s; to go by the order of the rows, give --fields time=_", fault.reason());
  }

  /** Plain adds give the same graph in any order. */
  private boolean orderMatters(Row row, Layout layout) {
    return ops.mayRemove(row, layout)
        || options.hasEdgeIds()
        || (options.weighted && layout.weight >= 0);
  }
}
