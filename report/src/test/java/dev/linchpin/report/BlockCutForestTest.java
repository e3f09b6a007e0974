package dev.linchpin.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class BlockCutForestTest {
  /**
   * A random forest of blocks and bridges, as a structure and as a graph whose blocks are cycles.
   */
  private static final class Case {
    final ReplayedGraph structure = new ReplayedGraph();
    final List<Set<Integer>> neighbours = new ArrayList<>();

    Case(Random random, int steps) {
      for (int step = 0; step < steps; step++) {
        int kind = neighbours.isEmpty() ? 0 : random.nextInt(10);
        if (kind == 0) {
          newVertex();
          continue;
        }
        List<Integer> members = new ArrayList<>(List.of(random.nextInt(neighbours.size())));
        for (int more = kind < 6 ? 1 : 2 + random.nextInt(4); more > 0; more--) {
          members.add(newVertex());
        }
        for (int i = 0; i < members.size(); i++) {
          int next = members.get((i + 1) % members.size());
          neighbours.get(members.get(i)).add(next);
          neighbours.get(next).add(members.get(i));
          apply(members.size() == 2 ? "bridge.added" : "block.joined", members.get(i), next, step);
        }
      }
    }

    private int newVertex() {
      apply("component.assigned", neighbours.size(), 0, 1);
      neighbours.add(new HashSet<>());
      return neighbours.size() - 1;
    }

    private void apply(String type, int vertex, int target, long id) {
      Event event = new Event();
      event.type = type;
      event.vertex = "v" + vertex;
      event.target = "v" + target;
      event.id = id;
      structure.apply(event);
    }

    /** The sizes of the pieces, largest first, without a vertex or without its edge to another. */
    List<Integer> sides(int vertex, int other) {
      Set<Integer> seen = new HashSet<>(other < 0 ? Set.of(vertex) : Set.of());
      List<Integer> sides = new ArrayList<>();
      for (int start : other < 0 ? neighbours.get(vertex) : List.of(vertex, other)) {
        int before = seen.size();
        Deque<Integer> stack = new ArrayDeque<>(seen.add(start) ? List.of(start) : List.of());
        while (!stack.isEmpty()) {
          int at = stack.pop();
          for (int next : neighbours.get(at)) {
            boolean lost = (at == vertex && next == other) || (at == other && next == vertex);
            if (!lost && seen.add(next)) {
              stack.push(next);
            }
          }
        }
        if (seen.size() > before) {
          sides.add(seen.size() - before);
        }
      }
      sides.sort(Comparator.reverseOrder());
      return sides;
    }
  }

  private static int cutOff(List<Integer> sides) {
    return sides.stream().skip(1).mapToInt(Integer::intValue).sum();
  }

  @Property(tries = 200)
  void weakSpotsAgreeWithBruteForce(@ForAll long seed) {
    Random random = new Random(seed);
    Case graph = new Case(random, 1 + random.nextInt(25));
    List<Integer> losses = new ArrayList<>();
    for (int vertex = 0; vertex < graph.neighbours.size(); vertex++) {
      losses.add(cutOff(graph.sides(vertex, -1)));
      for (int other : graph.neighbours.get(vertex)) {
        losses.add(other > vertex ? cutOff(graph.sides(vertex, other)) : 0);
      }
    }
    List<RankedSpot> spots = RankedSpot.worst(new BlockCutForest(graph.structure));
    assertThat(spots.stream().map(RankedSpot::cutOff).toList())
        .isEqualTo(
            losses.stream()
                .filter(n -> n > 0)
                .sorted(Comparator.reverseOrder())
                .limit(10)
                .toList());
    for (RankedSpot spot : spots) {
      List<Integer> sides = graph.sides(spot.vertex(), spot.other());
      assertThat(spot.pieces()).isEqualTo(sides.size());
      assertThat(sides.subList(0, Math.min(3, sides.size()))).isEqualTo(spot.sides());
      assertThat(spot.cutOff()).isEqualTo(cutOff(sides));
    }
  }

  @Property(tries = 50)
  void everyVertexOfADrawnTreeIsDrawnOrFoldedOnce(@ForAll long seed) {
    Random random = new Random(seed);
    BlockCutForest forest = new BlockCutForest(new Case(random, 1 + random.nextInt(600)).structure);
    DrawnForest picture = new DrawnForest(forest, RankedSpot.worst(forest), List.of());
    List<DrawnForest.Node> nodes = picture.nodes();
    int shown = 0;
    int expected = 0;
    for (int place = 0; place < nodes.size(); place++) {
      DrawnForest.Node node = nodes.get(place);
      assertThat(node.parent()).isLessThan(place);
      shown += node.folded() + (node.kind() == DrawnForest.BLOCK ? 0 : 1);
      expected += node.parent() < 0 ? forest.weight[picture.drawn.getInt(place)] : 0;
    }
    assertThat(shown).isEqualTo(expected);
    assertThat(nodes).hasSizeBetween(1, DrawnForest.MAX_NODES);
  }
}
