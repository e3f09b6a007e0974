package dev.linchpin.flink.internal.output;

import java.io.Serializable;
import java.util.List;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * All that leaves the operator of the graphs.
 *
 * @param rejections the side output for rejections; without one they are among the events
 * @param tables which may grow until the job is submitted
 */
public record Outputs<T>(
    EventOutput<T> events, @Nullable OutputTag<T> rejections, List<TableOutput<?>> tables)
    implements Serializable {
  /** The tables that have none of these identities. */
  public List<TableOutput<?>> tablesBut(List<String> identities) {
    return tables.stream().filter(table -> !identities.contains(table.identity())).toList();
  }
}
