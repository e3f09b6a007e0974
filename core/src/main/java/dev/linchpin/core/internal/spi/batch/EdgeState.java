package dev.linchpin.core.internal.spi.batch;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a graph has of an edge, or of an edge id.
 *
 * @param copies those that have no end; {@code weight} is theirs
 * @param time by which it expires, or {@code NO_TIME}
 */
public record EdgeState(int copies, double weight, long time, List<Interval> intervals) {
  /** Of an edge that is not there. */
  public static final EdgeState ABSENT = new EdgeState(0, 1, ChangeColumns.NO_TIME, List.of());

  /** A copy that ends. */
  public record Interval(long until, double weight) {}

  /** An edge as a change would name it. */
  public record Name(String source, String target, @Nullable String id) {}

  /** Looks up the edges that have intervals. */
  @FunctionalInterface
  public interface Finder {
    /** The edge between two ids of a store; null if the graph alone knows all of it. */
    @Nullable EdgeState find(IdStore ids, int source, int target);
  }

  /** When its last copy ends; {@code NO_TIME} if one has no end. */
  public long until() {
    long last = intervals.stream().mapToLong(Interval::until).max().orElse(ChangeColumns.NO_TIME);
    return copies > 0 ? ChangeColumns.NO_TIME : last;
  }

  /** Whether it has no copy of any kind. */
  public boolean isAbsent() {
    return copies == 0 && intervals.isEmpty();
  }
}
