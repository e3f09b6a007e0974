package dev.linchpin.flink;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.DefaultSerializer;
import dev.linchpin.core.internal.Internal;
import dev.linchpin.flink.internal.QuestionKind;
import dev.linchpin.flink.internal.wire.AddedFieldKryoSerializer;
import dev.linchpin.flink.internal.wire.QuestionSerializer;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.apache.flink.api.common.typeinfo.TypeInfo;
import org.jspecify.annotations.Nullable;

/**
 * A question to one graph, which gets one {@link LinchpinEvent.Answer}. Immutable.
 *
 * <pre>{@code
 * Question.connected("ana", "ben").withId("request-17")
 * }</pre>
 *
 * <p>It is answered as of the graph's latest closed window when it arrives, unless {@link
 * #afterWindow} or {@link #atEnd} makes it wait.
 */
@TypeInfo(QuestionSerializer.Factory.class)
@DefaultSerializer(AddedFieldKryoSerializer.class)
public final class Question implements Serializable {
  private static final long serialVersionUID = 1;
  private static final long NOW = -1;

  private final QuestionKind kind;

  @SuppressWarnings("serial") // The lists of List.copyOf are serializable.
  private final List<String> vertices;

  private final int limit;
  private final String id;
  private final String graph;
  private final long window;
  private final @Nullable String root;

  /**
   * With every field.
   *
   * @hidden
   */
  @Internal
  public Question(
      QuestionKind kind,
      List<String> vertices,
      int limit,
      String id,
      String graph,
      long window,
      @Nullable String root) {
    kind.requireFitting(vertices.size());
    if (root != null && !kind.takesRoot()) {
      throw new IllegalArgumentException(kind.word() + " takes no root");
    }
    if (limit < 0) {
      throw new IllegalArgumentException("a limit cannot be negative: " + limit);
    }
    this.kind = kind;
    this.vertices = List.copyOf(vertices);
    this.limit = limit;
    this.id = requireNonNull(id, "id");
    this.graph = requireNonNull(graph, "graph");
    this.window = window;
    this.root = root;
  }

  /**
   * A question of any kind to the default graph, with no id, that waits for nothing.
   *
   * @hidden
   */
  @Internal
  public static Question of(QuestionKind kind, int limit, String... vertices) {
    return new Question(kind, List.of(vertices), limit, "", EdgeChange.DEFAULT_GRAPH, NOW, null);
  }

  /** Whether a path joins the two. The answer is a {@code Boolean}. */
  public static Question connected(String a, String b) {
    return of(QuestionKind.CONNECTED, 0, a, b);
  }

  /** Whether the two lie in one block. The answer is a {@code Boolean}. */
  public static Question biconnected(String a, String b) {
    return of(QuestionKind.BICONNECTED, 0, a, b);
  }

  /** Whether the two stay connected without any one edge. The answer is a {@code Boolean}. */
  public static Question twoEdgeConnected(String a, String b) {
    return of(QuestionKind.TWO_EDGE_CONNECTED, 0, a, b);
  }

  /** Whether each reaches the other. The answer is a {@code Boolean}. */
  public static Question sameScc(String a, String b) {
    return of(QuestionKind.SAME_SCC, 0, a, b);
  }

  /** The answer is a {@code Boolean}. */
  public static Question isBridge(String a, String b) {
    return of(QuestionKind.IS_BRIDGE, 0, a, b);
  }

  /** The answer is a {@code Boolean}. */
  public static Question isCutVertex(String vertex) {
    return of(QuestionKind.IS_CUT_VERTEX, 0, vertex);
  }

  /** The answer is a {@link dev.linchpin.core.Component} with up to {@code limit} members. */
  public static Question component(String vertex, int limit) {
    return of(QuestionKind.COMPONENT, limit, vertex);
  }

  /** The answer is a {@link dev.linchpin.core.Summary}. */
  public static Question summary() {
    return of(QuestionKind.SUMMARY, 0);
  }

  /** The answer is a list of {@link dev.linchpin.core.WeakSpot}, worst first. */
  public static Question weakSpots(int top) {
    return of(QuestionKind.WEAK_SPOTS, top);
  }

  /** The same, within the vertex's component. */
  public static Question weakSpots(String vertex, int top) {
    return of(QuestionKind.WEAK_SPOTS, top, vertex);
  }

  /** The answer is the list of every {@link dev.linchpin.core.Separator} between the two. */
  public static Question separators(String a, String b) {
    return of(QuestionKind.SEPARATORS, 0, a, b);
  }

  /** The answer is the list of the vertices on a shortest path; empty if there is none. */
  public static Question path(String from, String to) {
    return of(QuestionKind.PATH, 0, from, to);
  }

  /**
   * Who is cut off if these vertices fail. The answer is an {@link dev.linchpin.core.Outage} with
   * up to {@code limit} members.
   */
  public static Question whatIfVertices(List<String> failed, int limit) {
    return of(QuestionKind.WHAT_IF_VERTEX, limit, failed.toArray(String[]::new));
  }

  /** The same for edges, each given by two ends in a row. */
  public static Question whatIfEdges(List<String> ends, int limit) {
    return of(QuestionKind.WHAT_IF_EDGE, limit, ends.toArray(String[]::new));
  }

  /** For a trial outage: those who could no longer reach this vertex are cut off. */
  public Question withRoot(String root) {
    return new Question(kind, vertices, limit, id, graph, window, requireNonNull(root, "root"));
  }

  /** The request id, which comes back with the answer. */
  public Question withId(String id) {
    return new Question(kind, vertices, limit, id, graph, window, root);
  }

  /** The graph that is asked, in place of {@link EdgeChange#DEFAULT_GRAPH}. */
  public Question withGraph(String graph) {
    return new Question(kind, vertices, limit, id, graph, window, root);
  }

  /** Waits until the graph has closed this window, or the input has ended. */
  public Question afterWindow(long window) {
    if (window < 0) {
      throw new IllegalArgumentException("a window number cannot be negative: " + window);
    }
    return new Question(kind, vertices, limit, id, graph, window, root);
  }

  /** Waits for the end of bounded input. */
  public Question atEnd() {
    return afterWindow(Long.MAX_VALUE);
  }

  /** The request id; empty unless {@link #withId} set it. */
  public String id() {
    return id;
  }

  /** The name of the graph that is asked. */
  public String graph() {
    return graph;
  }

  /** The vertices that it names, in order. */
  public List<String> vertices() {
    return vertices;
  }

  /** The root of a trial outage; null unless {@link #withRoot} set it. */
  public @Nullable String root() {
    return root;
  }

  /**
   * What is asked.
   *
   * @hidden
   */
  @Internal
  public QuestionKind kind() {
    return kind;
  }

  /**
   * The most members or weak spots to list.
   *
   * @hidden
   */
  @Internal
  public int limit() {
    return limit;
  }

  /**
   * The window to wait for, or a negative number for none.
   *
   * @hidden
   */
  @Internal
  public long window() {
    return window;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Question that
        && kind == that.kind
        && vertices.equals(that.vertices)
        && limit == that.limit
        && id.equals(that.id)
        && graph.equals(that.graph)
        && window == that.window
        && Objects.equals(root, that.root);
  }

  @Override
  public int hashCode() {
    // Without the root: state that is keyed by questions depends on their hashes.
    return Objects.hash(kind.word(), vertices, limit, id, graph, window);
  }

  @Override
  public String toString() {
    return "Question[%s %s%s, id=%s, graph=%s]"
        .formatted(kind.word(), vertices, root == null ? "" : ", root=" + root, id, graph);
  }
}
