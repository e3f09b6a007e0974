package dev.linchpin.flink.internal.sharding;

import dev.linchpin.core.Summary;
import dev.linchpin.flink.internal.config.Settings;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * Says once if a subtask's largest graph is too sparse for shards to pay. A dense graph is sparse
 * while it is loaded, so that waits until it stops growing denser, or the input ends.
 */
public final class SparseGraphWarning {
  private static final double MOST_MERGED = 0.5;
  private static final long FEWEST_EDGES = 100_000;
  private static final int WINDOWS_BETWEEN_SAMPLES = 100;
  // Below this a graph is mostly pairs, as any large one is at first.
  private static final double LEAST_TELLING_DENSITY = 0.7;
  // A graph that is being loaded grows denser at least a quarter as fast as it grows.
  private static final double DENSER_FOR_GROWTH = 0.25;

  private record Sample(String graph, long vertices, long edges, long merged) {
    double density() {
      return (double) edges / (double) Math.max(1, vertices);
    }
  }

  private final Settings settings;
  private final Consumer<String> say;
  private Sample latest = new Sample("", 0, 0, 0);
  private Sample earlier = latest;
  private long windows;
  private boolean said;

  public SparseGraphWarning(Settings settings, Consumer<String> say) {
    this.settings = settings;
    this.say = say;
  }

  /** Takes the counts of the merge task, and the edges of all shards. */
  public void afterWindow(String graph, Summary merged, long edges) {
    if (edges < latest.edges() && !graph.equals(latest.graph())) {
      return;
    }
    latest = new Sample(graph, merged.vertices(), edges, merged.edges());
    if (++windows % WINDOWS_BETWEEN_SAMPLES == 0) {
      if (graph.equals(earlier.graph()) && edges >= FEWEST_EDGES && hasSettled()) {
        atEnd();
      }
      earlier = latest;
    }
  }

  /** Warns now if the graph is sparse, whether or not it has settled. */
  public void atEnd() {
    if (!said && latest.merged() > MOST_MERGED * (double) latest.edges()) {
      said = true;
      say.accept(
          String.format(
              Locale.ROOT,
              "graph '%s' is too sparse for %s to pay: it has %.1f edges a vertex, and the merge task holds %d%% of them all the same",
              latest.graph(),
              settings.nameOf(Settings.SHARDS),
              latest.density(),
              100 * latest.merged() / latest.edges()));
    }
  }

  private boolean hasSettled() {
    double growth = (double) latest.edges() / (double) Math.max(1, earlier.edges()) - 1;
    double denser = latest.density() / earlier.density() - 1;
    return latest.density() >= LEAST_TELLING_DENSITY
        && denser <= DENSER_FOR_GROWTH * Math.max(0, growth);
  }
}
