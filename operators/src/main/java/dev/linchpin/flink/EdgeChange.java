package dev.linchpin.flink;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.DefaultSerializer;
import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.wire.AddedFieldKryoSerializer;
import dev.linchpin.flink.internal.wire.EdgeChangeSerializer;
import java.io.Serializable;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.flink.api.common.typeinfo.TypeInfo;
import org.jspecify.annotations.Nullable;

/**
 * One change to one graph. Immutable.
 *
 * <pre>{@code
 * EdgeChange.add("ana", "ben").withTime(millis).withGraph("berlin")
 * }</pre>
 *
 * <p>A vertex id is text; a {@code long} stands for its decimal digits.
 */
@TypeInfo(EdgeChangeSerializer.Factory.class)
@DefaultSerializer(AddedFieldKryoSerializer.class)
public final class EdgeChange implements Serializable {
  /** The graph of a change that names none. */
  public static final String DEFAULT_GRAPH = ChangeColumns.DEFAULT_GRAPH;

  private static final long serialVersionUID = 1;

  private final Op op;
  private final String source;
  private final String target;
  private final double weight;
  private final long time;
  private final String graph;
  private final @Nullable String edgeId;

  private EdgeChange(
      Op op,
      String source,
      String target,
      double weight,
      long time,
      String graph,
      @Nullable String edgeId) {

    this.op = requireNonNull(op, "op");
    this.source = requireNonNull(source, "source");
    this.target = requireNonNull(target, "target");
    this.weight = weight;
    this.time = time;
    this.graph = requireNonNull(graph, "graph");
    this.edgeId = edgeId;
  }

  /** A change of any kind. A vertex change ignores the target. */
  public static EdgeChange of(Op op, String source, String target) {
    String other = op == Op.ADD_VERTEX || op == Op.REMOVE_VERTEX ? source : target;
    return new EdgeChange(op, source, other, 1, ChangeColumns.NO_TIME, DEFAULT_GRAPH, null);
  }

  /** Adds an edge and its ends, or sets its weight. */
  public static EdgeChange add(String source, String target) {
    return of(Op.ADD, source, target);
  }

  /** Adds an edge and its ends, or sets its weight. */
  public static EdgeChange add(long source, long target) {
    return add(Long.toString(source), Long.toString(target));
  }

  /** Removes an edge, if it exists. Its ends stay. */
  public static EdgeChange remove(String source, String target) {
    return of(Op.REMOVE, source, target);
  }

  /** Removes an edge, if it exists. Its ends stay. */
  public static EdgeChange remove(long source, long target) {
    return remove(Long.toString(source), Long.toString(target));
  }

  /** Removes the edge with this id, if it exists. The change's source and target are empty. */
  public static EdgeChange removeEdge(String edgeId) {
    return remove("", "").withEdgeId(edgeId);
  }

  /** Adds a vertex with no edge, unless it exists. */
  public static EdgeChange addVertex(String vertex) {
    return of(Op.ADD_VERTEX, vertex, vertex);
  }

  /** Removes a vertex and its edges. */
  public static EdgeChange removeVertex(String vertex) {
    return of(Op.REMOVE_VERTEX, vertex, vertex);
  }

  /** The weight must be finite. It is 1 unless set. */
  public EdgeChange withWeight(double weight) {
    if (!Double.isFinite(weight)) {
      throw new IllegalArgumentException("a weight must be a finite number, not " + weight);
    }
    return new EdgeChange(op, source, target, weight, time, graph, edgeId);
  }

  /** Epoch milliseconds. A change with no time takes its stream record's timestamp. */
  public EdgeChange withTime(long time) {
    if (!Windowing.isTime(time)) {
      throw new IllegalArgumentException("not a time in epoch milliseconds: " + time);
    }
    return new EdgeChange(op, source, target, weight, time, graph, edgeId);
  }

  /** Graphs are independent of each other, and spread over the subtasks. */
  public EdgeChange withGraph(String graph) {
    return new EdgeChange(op, source, target, weight, time, graph, edgeId);
  }

  /**
   * Names the edge, within its graph, for a job with {@link Linchpin.Builder#setEdgeIds}. An add
   * then says what that edge is now, and a remove goes by the id alone.
   */
  public EdgeChange withEdgeId(String edgeId) {
    if (op != Op.ADD && op != Op.REMOVE) {
      throw new IllegalStateException("a change to a vertex has no edge id");
    }
    return new EdgeChange(
        op, source, target, weight, time, graph, requireNonNull(edgeId, "edgeId"));
  }

  /** What the change does. */
  public Op op() {
    return op;
  }

  /** The first end of the edge, or the vertex of a vertex change. */
  public String source() {
    return source;
  }

  /** For a vertex change, the same as the source. */
  public String target() {
    return target;
  }

  /** It is 1 unless {@link #withWeight} set it. */
  public double weight() {
    return weight;
  }

  /** Epoch milliseconds; empty unless {@link #withTime} set them. */
  public OptionalLong time() {
    return time == ChangeColumns.NO_TIME ? OptionalLong.empty() : OptionalLong.of(time);
  }

  /** It is {@link #DEFAULT_GRAPH} unless {@link #withGraph} set it. */
  public String graph() {
    return graph;
  }

  /** Empty unless {@link #withEdgeId} or {@link #removeEdge} set it. */
  public Optional<String> edgeId() {
    return Optional.ofNullable(edgeId);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof EdgeChange that
        && op == that.op
        && source.equals(that.source)
        && target.equals(that.target)
        && Double.compare(weight, that.weight) == 0
        && time == that.time
        && graph.equals(that.graph)
        && Objects.equals(edgeId, that.edgeId);
  }

  @Override
  public int hashCode() {
    return Objects.hash(op.name(), source, target, weight, time, graph) + Objects.hashCode(edgeId);
  }

  @Override
  public String toString() {
    return "EdgeChange[%s %s %s, weight=%s, time=%s, graph=%s%s]"
        .formatted(
            op,
            source,
            target,
            weight,
            time().isPresent() ? time : "none",
            graph,
            edgeId == null ? "" : ", edge=" + edgeId);
  }
}
