package dev.linchpin.flink.internal.output;

import dev.linchpin.core.internal.spi.registry.RowChanges;
import java.io.Serializable;
import java.util.function.Consumer;
import org.apache.flink.util.OutputTag;

/** The form in which the changes to one table leave the keyed operator, beside the events. */
public interface TableOutput<R> extends Serializable {
  /** The table's name. */
  String table();

  /** The side output that carries them. */
  OutputTag<R> tag();

  /**
   * Names the table and what keeps its rows. Saved state lists those that are current, and any
   * other first gets the present rows.
   */
  String identity();

  /** Fails if there are rows already, which nothing would ever delete. Called before the first. */
  default void requireEmpty() {}

  /** A writer for one subtask. */
  Writer open(Consumer<R> out);

  /** One subtask's writer. */
  interface Writer extends RowChanges.Target {
    /** Names the window of the changes that follow. */
    void beginWindow(String graph, long window);

    /** Hands on whatever is held back. */
    default void endWindow() {}
  }
}
