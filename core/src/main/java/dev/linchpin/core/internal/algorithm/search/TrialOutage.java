package dev.linchpin.core.internal.algorithm.search;

import static dev.linchpin.core.internal.adjacency.VertexIds.NONE;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.VertexDirectory.Found;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides who is cut off in one component. The parts that its failures leave are listed, but for
 * one, the <em>rest</em>, which is only looked at if it is cut off itself.
 */
public final class TrialOutage {
  private final ComponentView view;
  private final IntSet failedVertices = new IntOpenHashSet(2);
  private final EdgeList failedLinks = new EdgeList(false);

  // Any vertex of the component.
  private int anyVertex;

  /** Nothing fails yet. It needs no blocks, but searches less with them. */
  public TrialOutage(ComponentView view) {
    this.view = view;
  }

  /** Lets a vertex of the component fail. */
  public void failVertex(Found vertex) {
    anyVertex = view.vertexOf(vertex);
    failedVertices.add(anyVertex);
  }

  /** Lets a link of the component fail with all of its copies; each link once. */
  public void failLink(Found a, Found b) {
    anyVertex = view.vertexOf(a);
    failedLinks.add(anyVertex, view.vertexOf(b));
  }

  /**
   * Adds all vertices but those of one part: the root's, or with no root the largest, and at a tie
   * that with the first id.
   */
  public void run(@Nullable Found root, FirstIds cutOff) {
    List<IntArrayList> parts = new ArrayList<>(closedParts());
    int rest = view.componentSize(anyVertex) - failedVertices.size();
    int largest = 0;
    for (IntArrayList part : parts) {
      rest -= part.size();
      largest = Math.max(largest, part.size());
    }
    int kept = root == null ? NONE : view.vertexOf(root);
    boolean keepsRest =
        root == null
            ? rest > largest
            : !failedVertices.contains(kept)
                && parts.stream().noneMatch(part -> part.contains(view.vertexOf(root)));
    if (!keepsRest && rest > 0) {
      if (root == null || cutOff.wantsMembers()) {
        parts.add(listRest(parts));
      } else {
        cutOff.addUnlisted(rest);
      }
    }
    if (!keepsRest && root == null) {
      kept = firstInPartsOfSize(largest, parts);
    }
    for (IntArrayList part : parts) {
      if (kept == NONE || !part.contains(kept)) {
        part.forEach((int vertex) -> cutOff.add(view.ref(vertex)));
      }
    }
  }

  private List<IntArrayList> closedParts() {
    if (!view.hasBlocks() || failedVertices.size() + failedLinks.size() > 1) {
      return new PartSearch(view, failedVertices, failedLinks).closedParts();
    }
    return failedVertices.isEmpty()
        ? new SideWalk(view).withoutLink(failedLinks.source(0), failedLinks.target(0))
        : new SideWalk(view).withoutVertex(anyVertex);
  }

  private IntArrayList listRest(List<IntArrayList> parts) {
    IntSet others = new IntOpenHashSet(failedVertices);
    parts.forEach(others::addAll);
    IntArrayList rest = IntArrayList.wrap(view.componentAround(anyVertex));
    rest.removeAll(others);
    return rest;
  }

  /** The vertex with the first id, or {@code NONE}. */
  private int firstInPartsOfSize(int size, List<IntArrayList> parts) {
    int first = NONE;
    for (IntArrayList part : parts) {
      for (int i = 0; part.size() == size && i < size; i++) {
        first = first == NONE ? part.getInt(i) : view.firstById(first, part.getInt(i));
      }
    }
    return first;
  }
}
