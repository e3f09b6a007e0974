package dev.linchpin.core.internal.runtime;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.Op;
import dev.linchpin.core.internal.adjacency.SentLinks;
import dev.linchpin.core.internal.analysis.EventEmitter;
import dev.linchpin.core.internal.sharding.Certificate;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Option;
import dev.linchpin.core.internal.spi.option.Options;
import java.util.HashSet;
import java.util.Set;

/**
 * What makes a graph a shard: it reports no event, and passes on the changes of its {@link
 * Certificate}. It is never packed, renumbered or cold.
 *
 * <p>A certificate depends on history, so the links that were sent are saved with the graph. A
 * shard starts <em>bare</em>: no structure sees its windows. The structures are then built from the
 * sent links alone, so that a restore finds no other witnesses and passes nothing on.
 */
public final class ShardGraph {
  /** Makes a graph a shard. No user sets it. */
  static final Option<Boolean> IS_SHARD = Option.flag("shard", "");

  private final GraphRuntime analyses;
  private final SentLinks sent;
  private final Certificate certificate;
  private boolean bare = true;

  ShardGraph(GraphRuntime analyses) {
    this.analyses = analyses;
    sent = new SentLinks(analyses.graph(), analyses.options());
    certificate =
        new Certificate(
            analyses.graph(), analyses.options(), sent, analyses.structures().witnesses());
    analyses.addDerived(() -> certificate);
  }

  /** The options of a shard of a graph with these. Blocks serve all that ignores directions. */
  public static Options optionsOf(Options whole) {
    Set<Analysis> kept = new HashSet<>(whole.get(GraphOptions.ANALYSES));
    kept.retainAll(Set.of(Analysis.SCC, Analysis.FOREST));
    if (Registry.resolve(whole).needsLinks()) {
      kept.add(Analysis.BICONNECTIVITY);
    }
    return whole
        .with(GraphOptions.ANALYSES, Set.copyOf(kept))
        .with(GraphOptions.BLOCK_ENGINE, BlockEngine.EAR_ORDER)
        .with(IS_SHARD, true);
  }

  /** Builds a shard that has sent nothing yet, and passes on its whole certificate. */
  public void begin() {
    build();
    certificate.sendLoneVertices();
  }

  /** Builds a restored shard, unless that is done. */
  public void resume() {
    if (bare) {
      sent.alone(this::build);
    }
  }

  /** What the last window, or {@link #begin}, passes on. */
  public ChangeColumns passed() {
    return certificate.changes();
  }

  /** Applies a window of the log to a bare shard, with what it passed on then. */
  public void replay(ChangeColumns window, ChangeColumns passed) {
    sent.recall(passed, Op.REMOVE);
    analyses.apply(window, EventEmitter.NONE);
    sent.recall(passed, Op.ADD);
  }

  SentLinks sent() {
    return sent;
  }

  private void build() {
    bare = false;
    analyses.load(analyses.structures());
  }
}
