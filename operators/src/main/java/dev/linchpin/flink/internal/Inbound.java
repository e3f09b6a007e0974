package dev.linchpin.flink.internal;

import dev.linchpin.core.internal.spi.batch.CapturedRow;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.Question;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A message to the keyed operator. */
public interface Inbound {
  /** The key. A message that is about no graph goes to the subtask of the default one. */
  default String graph() {
    return EdgeChange.DEFAULT_GRAPH;
  }

  /**
   * Consecutive changes of one graph.
   *
   * @param initial whether they belong to window 0
   * @param origins where each came from, for one that turns out late
   */
  record Changes(String graph, ChangeColumns columns, boolean initial, @Nullable Origins origins)
      implements Inbound {}

  /** What some records do to the rows of one graph, in their order. */
  record Captured(String graph, List<Entry> entries) implements Inbound {
    /**
     * One row, with the place of its record.
     *
     * @param time in time order, or {@code NO_TIME}
     * @param stream the partition or file, within which the records' order stands; or {@link
     *     #BY_TIME}
     */
    public record Entry(CapturedRow row, long time, int stream, String location) {
      /** The stream of a row that has a time of its own, which alone gives its place. */
      public static final int BY_TIME = -1;
    }
  }

  /** A record that a source could not use. */
  record Rejection(String reason, String location, String record) implements Inbound {}

  /** A count of records that held nothing, such as tombstones. */
  record Skipped(long count) implements Inbound {}

  /** A count of rows that a reader left out, as it was told to. */
  record Filtered(long count) implements Inbound {}

  /** A question. */
  record Ask(Question question) implements Inbound {
    @Override
    public String graph() {
      return question.graph();
    }
  }

  /** The latest time of a source that has ended. The key only steers it to a subtask. */
  record LastTime(String graph, long time) implements Inbound {}

  /**
   * A step of a file that lists all edges of a graph.
   *
   * @param file its name, for a message
   * @param remedy what to tell the user if it would remove too much; empty if it may
   */
  record SnapshotPart(String graph, Stage stage, ChangeColumns rows, String file, String remedy)
      implements Inbound {
    /** In their order. */
    public enum Stage {
      /** They replace those of a snapshot that never came to its end. */
      FIRST_ROWS,
      ROWS,
      COMPARE,
      APPLY
    }
  }

  /** An entry of the list of applied files, for the operator that follows the file source. */
  @SuppressWarnings("ArrayRecordComponent") // It is passed on, and never compared.
  record FileEntry(int number, byte[] sealed) implements Inbound {}
}
