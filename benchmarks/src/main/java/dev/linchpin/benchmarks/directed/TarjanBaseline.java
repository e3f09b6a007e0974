package dev.linchpin.benchmarks.directed;

import dev.linchpin.benchmarks.baseline.FlatGraph;
import dev.linchpin.core.Summary;
import java.util.Arrays;

/** Tarjan's algorithm without recursion, on sorted flat rows, with one random read an edge. */
final class TarjanBaseline implements Baseline {
  private static final int UNVISITED = 0;

  private final int[] starts;
  private final int[] targets;

  // Visiting numbers count up from 1, and labels down from the largest int, above all of them.
  private final int[] numbers;
  private final int[] open;
  private final int[] frames;
  private int visited;
  private int count;
  private int largest;

  TarjanBaseline(FlatGraph graph) {
    starts = graph.starts();
    targets = graph.neighbors();
    numbers = new int[graph.vertices()];
    open = new int[graph.vertices()];
    frames = new int[3 * graph.vertices()];
  }

  @Override
  public void run() {
    Arrays.fill(numbers, UNVISITED);
    visited = 0;
    count = 0;
    largest = 0;
    for (int root = 0; root < numbers.length; root++) {
      if (numbers[root] == UNVISITED) {
        search(root);
      }
    }
  }

  @Override
  public String answer() {
    return words(count, largest);
  }

  @Override
  public String answerOf(Summary summary) {
    return words(summary.sccs(), summary.largestScc());
  }

  private static String words(int count, int largest) {
    return count + " SCCs, largest " + largest;
  }

  private void search(int root) {
    int depth = 0;
    int opened = 0;
    int vertex = root;
    int at = starts[root];
    int low = ++visited;
    numbers[root] = low;
    open[opened++] = root;
    while (true) {
      if (at < starts[vertex + 1]) {
        int next = targets[at++];
        if (numbers[next] != UNVISITED) {
          low = Math.min(low, numbers[next]);
          continue;
        }
        frames[depth++] = vertex;
        frames[depth++] = at;
        frames[depth++] = low;
        vertex = next;
        at = starts[next];
        low = ++visited;
        numbers[next] = low;
        open[opened++] = next;
        continue;
      }
      if (low == numbers[vertex]) {
        opened = label(vertex, opened);
      }
      if (depth == 0) {
        return;
      }
      low = Math.min(low, frames[--depth]);
      at = frames[--depth];
      vertex = frames[--depth];
    }
  }

  /** Labels the component of a root, and returns how many vertices stay open. */
  private int label(int root, int opened) {
    int left = opened;
    do {
      numbers[open[--left]] = Integer.MAX_VALUE - count;
    } while (open[left] != root);
    count++;
    largest = Math.max(largest, opened - left);
    return left;
  }
}
