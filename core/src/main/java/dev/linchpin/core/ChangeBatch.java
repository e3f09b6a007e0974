package dev.linchpin.core;

import dev.linchpin.core.internal.Internal;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import java.util.Objects;

/**
 * Changes in the order they happened, to be applied as one window.
 *
 * <p>A vertex id is text. A {@code long} stands for its decimal digits, so {@code 7} and {@code
 * "7"} are one vertex and {@code "007"} is another. Not thread-safe.
 */
public final class ChangeBatch {
  private final ChangeColumns columns;

  /** An empty batch. */
  public ChangeBatch() {
    this(new ChangeColumns());
  }

  /**
   * A batch over these columns, which are not copied.
   *
   * @hidden
   */
  @Internal
  public ChangeBatch(ChangeColumns columns) {
    this.columns = columns;
  }

  /** Adds an edge of weight 1. */
  public ChangeBatch add(long source, long target) {
    return add(source, target, 1);
  }

  /** Adds an edge, or sets its weight, which must be finite. */
  public ChangeBatch add(long source, long target, double weight) {
    return add(source, target, weight, ChangeColumns.NO_TIME);
  }

  /** Adds an edge that {@link #expireBefore} can remove; the time is in epoch milliseconds. */
  public ChangeBatch add(long source, long target, double weight, long time) {
    columns.append(Op.ADD, source, target, weight, time);
    return this;
  }

  /** Adds an edge of weight 1. */
  public ChangeBatch add(String source, String target) {
    return add(source, target, 1);
  }

  /** Adds an edge, or sets its weight, which must be finite. */
  public ChangeBatch add(String source, String target, double weight) {
    return add(source, target, weight, ChangeColumns.NO_TIME);
  }

  /** Adds an edge that {@link #expireBefore} can remove; the time is in epoch milliseconds. */
  public ChangeBatch add(String source, String target, double weight, long time) {
    columns.append(Op.ADD, source, target, weight, time);
    return this;
  }

  /** Removes an edge, if it exists. Its ends stay. */
  public ChangeBatch remove(long source, long target) {
    return append(Op.REMOVE, source, target);
  }

  /** Removes an edge, if it exists. Its ends stay. */
  public ChangeBatch remove(String source, String target) {
    return append(Op.REMOVE, source, target);
  }

  /**
   * Says what the edge with this id is now: creates it, or moves it to these ends. The graph must
   * be built with {@code edgeIds(true)}.
   */
  public ChangeBatch putEdge(String id, String source, String target) {
    return putEdge(id, source, target, 1);
  }

  /** The same, with a finite weight. */
  public ChangeBatch putEdge(String id, String source, String target, double weight) {
    return putEdge(id, source, target, weight, ChangeColumns.NO_TIME);
  }

  /**
   * The same, for an id that {@link #expireBefore} can remove; the time is in epoch milliseconds.
   */
  public ChangeBatch putEdge(String id, String source, String target, double weight, long time) {
    Objects.requireNonNull(id, "an edge id is null");
    add(source, target, weight, time).columns.setLastIdAndUntil(id, ChangeColumns.NO_TIME);
    return this;
  }

  /** Removes the edge with this id, if it exists. Its ends stay. */
  public ChangeBatch removeEdge(String id) {
    Objects.requireNonNull(id, "an edge id is null");
    remove(0, 0).columns.setLastIdAndUntil(id, ChangeColumns.NO_TIME);
    return this;
  }

  /** Adds a vertex with no edge, unless it exists. */
  public ChangeBatch addVertex(long vertex) {
    return append(Op.ADD_VERTEX, vertex, vertex);
  }

  /** Adds a vertex with no edge, unless it exists. */
  public ChangeBatch addVertex(String vertex) {
    return append(Op.ADD_VERTEX, vertex, vertex);
  }

  /** Removes a vertex and its edges. */
  public ChangeBatch removeVertex(long vertex) {
    return append(Op.REMOVE_VERTEX, vertex, vertex);
  }

  /** Removes a vertex and its edges. */
  public ChangeBatch removeVertex(String vertex) {
    return append(Op.REMOVE_VERTEX, vertex, vertex);
  }

  /**
   * After all changes of this batch, removes the edges whose latest add has an earlier time. The
   * graph must be built with {@code expiry(true)}.
   */
  public ChangeBatch expireBefore(long time) {
    columns.setExpireBefore(time);
    return this;
  }

  /** The number of changes. */
  public int size() {
    return columns.size();
  }

  /** Empties the batch for reuse. */
  public ChangeBatch clear() {
    columns.clear();
    return this;
  }

  /**
   * The changes themselves, not a copy.
   *
   * @hidden
   */
  @Internal
  public ChangeColumns columns() {
    return columns;
  }

  private ChangeBatch append(Op op, long source, long target) {
    columns.append(op, source, target, 1, ChangeColumns.NO_TIME);
    return this;
  }

  private ChangeBatch append(Op op, String source, String target) {
    columns.append(op, source, target, 1, ChangeColumns.NO_TIME);
    return this;
  }
}
