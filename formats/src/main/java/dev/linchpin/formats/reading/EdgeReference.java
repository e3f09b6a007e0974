package dev.linchpin.formats.reading;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import org.jspecify.annotations.Nullable;

/**
 * What keeps an edge or a vertex in the graph, where that is more than its having been added.
 *
 * @param edge the edge's own id; the ends of a removal that has one mean nothing
 * @param until when the interval of an add ends, or {@code ChangeColumns.NO_TIME}. A removal at
 *     that time follows, with the same reference, and takes nothing whose interval is longer.
 */
public record EdgeReference(@Nullable String edge, long until) {
  public static final EdgeReference NONE = new EdgeReference(null, ChangeColumns.NO_TIME);
}
