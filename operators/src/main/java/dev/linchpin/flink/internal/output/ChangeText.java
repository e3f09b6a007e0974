package dev.linchpin.flink.internal.output;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A rejected change as JSON that Linchpin can read again. */
public final class ChangeText {
  private ChangeText() {}

  /** The change in one row of a chunk. */
  public static String of(String graph, ChangeColumns changes, int row) {
    return of(
        graph,
        changes.op(row),
        changes.sources().name(row),
        changes.targets().name(row),
        changes.weight(row),
        changes.time(row) != ChangeColumns.NO_TIME ? changes.time(row) : changes.order().time(row),
        changes.until(row),
        changes.hasEdgeId(row) ? changes.edgeIds().name(row) : null);
  }

  /** A change given by its values; a weight of 1 and absent times are left out. */
  public static String of(
      String graph,
      Op op,
      String source,
      String target,
      double weight,
      long time,
      long until,
      @Nullable String edgeId) {
    JsonBuffer json = new JsonBuffer();
    json.raw("{\"op\":").text(op.name().toLowerCase(Locale.ROOT));
    if (edgeId != null) {
      json.raw(",\"edge\":").text(edgeId);
    }
    if (op != Op.REMOVE || edgeId == null) {
      json.raw(",\"source\":").text(source);
      if (op == Op.ADD || op == Op.REMOVE) {
        json.raw(",\"target\":").text(target);
      }
    }
    if (time != ChangeColumns.NO_TIME) {
      json.raw(",\"time\":").text(Instant.ofEpochMilli(time).toString());
    }
    if (until == ChangeColumns.FOR_EVER) {
      json.raw(",\"until\":null");
    } else if (until != ChangeColumns.NO_TIME) {
      json.raw(",\"until\":").text(Instant.ofEpochMilli(until).toString());
    }
    if (weight != 1) {
      json.raw(",\"weight\":").decimal(weight);
    }
    return json.raw(",\"graph\":").text(graph).raw("}").toString();
  }
}
