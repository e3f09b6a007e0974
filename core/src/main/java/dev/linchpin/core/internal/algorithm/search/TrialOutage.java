package dev.linchpin.core.internal.algorithm.search;

import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides who is cut off in one component. The parts that its failures leave are listed, but for
 * one, the <em>rest</em>, which is only looked at if it is cut off itself.
 */
public final class TrialOutage {
  private final Graph graph;
  private final VertexIds vertices;
  private final @Nullable BlockForest forest;
  private final ComponentLists components;

  /** Only reads. It needs no forest, but searches less with one. */
  public TrialOutage(Graph graph, @Nullable BlockForest forest, ComponentLists components) {
    this.graph = graph;
    this.vertices = graph.vertices();
    this.forest = forest;
    this.components = components;
  }

  /**
   * Adds all vertices but those of one part: the root's, or with no root the largest, and at a tie
   * that with the first id.
   */
  public void run(Failures failures, OptionalInt root, CutOff cutOff) {
    List<IntArrayList> parts = new ArrayList<>(partsOf(failures));
    int rest = components.sizeAround(failures.anyVertex()) - failures.vertices().size();
    int largest = 0;
    for (IntArrayList part : parts) {
      rest -= part.size();
      largest = Math.max(largest, part.size());
    }
    int kept = root.isPresent() ? indexOfPartWith(root.getAsInt(), parts) : -1;
    boolean keepsRest =
        root.isPresent()
            ? kept < 0 && !failures.vertices().contains(root.getAsInt())
            : rest > largest;
    if (!keepsRest && rest > 0) {
      if (root.isEmpty() || cutOff.wantsMembers()) {
        parts.add(listRest(failures, parts));
      } else {
        cutOff.addUnlisted(rest);
      }
    }
    if (!keepsRest && root.isEmpty()) {
      kept = indexOfLargest(parts, largest);
    }
    for (int i = 0; i < parts.size(); i++) {
      if (i != kept) {
        parts.get(i).forEach((int vertex) -> cutOff.add(vertices.ref(vertex)));
      }
    }
  }

  private List<IntArrayList> partsOf(Failures failures) {
    if (forest == null || failures.count() > 1) {
      return new PartSearch(graph.links(), forest, failures).closedParts();
    }
    SideWalk sides = new SideWalk(graph.links(), forest);
    return failures.vertices().isEmpty()
        ? sides.withoutLink(failures.links().source(0), failures.links().target(0))
        : sides.withoutVertex(failures.anyVertex());
  }

  private IntArrayList listRest(Failures failures, List<IntArrayList> parts) {
    IntSet others = new IntOpenHashSet(failures.vertices());
    parts.forEach(others::addAll);
    IntArrayList rest = IntArrayList.wrap(components.around(failures.anyVertex()));
    rest.removeAll(others);
    return rest;
  }

  private static int indexOfPartWith(int vertex, List<IntArrayList> parts) {
    return IntStream.range(0, parts.size())
        .filter(i -> parts.get(i).contains(vertex))
        .findAny()
        .orElse(-1);
  }

  private int indexOfLargest(List<IntArrayList> parts, int size) {
    int index = -1;
    int first = VertexIds.NONE;
    for (int i = 0; i < parts.size(); i++) {
      for (int k = 0; parts.get(i).size() == size && k < size; k++) {
        if (index < 0 || vertices.compare(parts.get(i).getInt(k), first) < 0) {
          index = i;
          first = parts.get(i).getInt(k);
        }
      }
    }
    return index;
  }
}
