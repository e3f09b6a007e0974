package dev.linchpin.core.internal.runtime;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.internal.algorithm.components.ComponentAnalysis;
import dev.linchpin.core.internal.algorithm.components.auto.AutoForest;
import dev.linchpin.core.internal.analysis.EventEmitter;
import dev.linchpin.core.internal.groups.GroupTracker;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.core.internal.util.Tuning;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;

/**
 * Loads a snapshot and the windows since for questions alone. It replays those on the bare graph,
 * and only then builds the analyses that the questions read. Component ids depend on every window,
 * so if they are read, one engine does follow the replay.
 *
 * <p>It stops reading the snapshot once it has what it needs, and so never meets the checksum: the
 * store must have its own.
 */
public final class QueryGraphLoader {
  private QueryGraphLoader() {}

  /**
   * Analyses that give the answers that the saved graph would, and take no further window.
   *
   * @param elements about how many vertices and edges the snapshot has
   */
  public static GraphRuntime read(
      InputStream snapshot,
      long elements,
      Iterator<ChangeColumns> log,
      GraphOptions saved,
      QueryNeeds reads,
      Workers workers,
      Tuning tuning)
      throws IOException {
    try {
      BinaryReader in = new BinaryReader(snapshot);
      boolean replays = log.hasNext();
      if (GraphSnapshot.readHeader(in, saved) && replays) {
        // The replay needs the holds. They follow the ids, whose number only the structures know.
        GraphRuntime whole = new GraphRuntime(saved, workers, tuning);
        GraphSnapshot.readBody(in, /* hasHolds= */ true, whole);
        log.forEachRemaining(window -> whole.apply(window, EventEmitter.NONE));
        return whole;
      }
      Set<Analysis> leftOut = new HashSet<>(saved.analyses());
      leftOut.removeAll(reads.analyses());
      GraphRuntime analyses =
          new GraphRuntime(
              narrow(saved, reads), workers, tuning, /* takesWindows= */ false, leftOut);
      GroupTracker withIds =
          reads.componentIds() ? analyses.trackerIfRun(ComponentAnalysis.DEFINITION) : null;
      Structures forReplay = new Structures(workers);
      if (withIds != null && replays) {
        forReplay.add(
            () -> new AutoForest(analyses.graph(), withIds.groups(), tuning),
            /* isDerived= */ false);
      }
      int[] refs = analyses.codec(saved).read(in, elements);
      analyses.load(replays ? forReplay : analyses.structures());
      if (withIds != null) {
        // Theirs come first.
        withIds.restore(in, refs);
      }
      if (replays) {
        log.forEachRemaining(window -> analyses.apply(window, EventEmitter.NONE));
        analyses.load(analyses.structures());
      }
      return analyses;
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** The weights stay, since they tell a table's rows apart. */
  private static GraphOptions narrow(GraphOptions saved, QueryNeeds reads) {
    Set<Analysis> both = new HashSet<>(saved.analyses());
    both.retainAll(reads.analyses());
    boolean needsLinks = saved.needsLinks() && !reads.analyses().equals(Set.of(Analysis.SCC));
    return new GraphOptions(
        saved.given().with(GraphOptions.ANALYSES, both), saved.weighted(), needsLinks);
  }
}
