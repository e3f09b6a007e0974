package dev.linchpin.formats.reading;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.CapturedRow;

/**
 * Receives what a record holds. A weight is finite, a time is epoch milliseconds or {@code
 * ChangeColumns.NO_TIME}, and a vertex change has its vertex as both source and target.
 */
public interface ChangeHandler {
  /** A change whose ids are both plain numbers. Such ids may also arrive as text. */
  default void change(
      String graph, Op op, long source, long target, double weight, long time, EdgeReference ref) {
    change(graph, op, Long.toString(source), Long.toString(target), weight, time, ref);
  }

  /** A change with any ids. */
  void change(
      String graph, Op op, String from, String to, double weight, long time, EdgeReference ref);

  /**
   * Says where the changes that follow stand in time order.
   *
   * @param time the row's own, the commit's, or {@code ChangeColumns.NO_TIME}
   * @param sequential whether they keep their place in their partition or file, whatever the time
   */
  default void order(long time, boolean sequential) {}

  /** What the last change, or the last record, does to a captured table. It is no change itself. */
  default void captured(String graph, CapturedRow row) {}

  /** A row that was left out, wholly or in part, as the options say. */
  default void skipped() {}

  /** A record that could not be used: the fields that are read, or all of it; cut short if long. */
  void reject(String reason, String location, String record);

  /** One line on how an input is read, before its first change. */
  default void described(String input, String description) {}

  default void waiting(String input, String text) {}
}
