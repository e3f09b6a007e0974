package dev.linchpin.core.internal.assembly;

import dev.linchpin.core.Analysis;

import dev.linchpin.core.Component;
import dev.linchpin.core.Separator;
import dev.linchpin.core.WeakSpot;
import dev.linchpin.core.internal.analysis.AnalysisDefinition;
import dev.linchpin.core.internal.biconnectivity.BiconnectivityAnalysis;
import dev.linchpin.core.internal.biconnectivity.blockcut.BlockTracker;
import dev.linchpin.core.internal.biconnectivity.blockcut.Ranking;
import dev.linchpin.core.internal.graph.Directory.Found;
import dev.linchpin.core.internal.graph.Places;
import dev.linchpin.core.internal.lineage.GroupTracker;
import dev.linchpin.core.internal.packed.PackedComponent;
import java.util.List;

/** Puts each question to what holds its vertices: a tracker, or their packed component. */
public final class GraphAnswers {
  private final Analyses analyses;

  /** Only reads the analyses. */
  public GraphAnswers(Analyses analyses) {
    this.analyses = analyses;
  }

  /** Whether two vertices share a group of this analysis. */
  public boolean together(AnalysisDefinition<GroupTracker> analysis, Found a, Found b) {
    GroupTracker tracker = analyses.tracker(analysis);
    if (areNumbered(a, b)) {
      return tracker.together(a.place(), b.place());
    }
    return arePackedTogether(a, b) && (analysis.analysis() == Analysis.COMPONENTS || packed(a).together(analysis.analysis(), a.ref(), b.ref()));
  }

  /** A present vertex's group of this analysis. */
  public Component groupOf(AnalysisDefinition<GroupTracker> analysis, Found vertex, int limit) {
    GroupTracker tracker = analyses.tracker(analysis);
    return vertex.place() >= 0
        ? tracker.groupOf(vertex.place(), limit)
        : packed(vertex).groupOf(analysis.analysis(), vertex.ref(), limit);
  }

  /** Whether two vertices share a block, or are one vertex. */
  public boolean biconnected(Found a, Found b) {
    BlockTracker blocks = blocks();
    if (areNumbered(a, b)) {
      return a.equals(b) || blocks.together(a.place(), b.place());
    }
    return arePackedTogether(a, b) && (a.equals(b) || packed(a).shareBlock(a.ref(), b.ref()));
  }

  /** Whether a bridge joins two vertices. */
  public boolean isBridge(Found a, Found b) {
    BlockTracker blocks = blocks();
    if (areNumbered(a, b)) {
      return !a.equals(b) && blocks.isBridge(a.place(), b.place());
    }
    return arePackedTogether(a, b) && packed(a).isBridge(a.ref(), b.ref());
  }

  /** Whether a vertex's loss would split its component. */
  public boolean isCutVertex(Found vertex) {
    BlockTracker blocks = blocks();
    return vertex.place() >= 0
        ? blocks.isCutVertex(vertex.place())
        : Places.isPacked(vertex.place()) && packed(vertex).isCutVertex(vertex.ref());
  }

  /** What every path between two present vertices crosses, in order from the first. */
  public List<Separator> separators(Found a, Found b) {
    BlockTracker blocks = blocks();
    if (areNumbered(a, b)) {
      return blocks.separators(a.place(), b.place());
    }
    return arePackedTogether(a, b) ? packed(a).separators(a.ref(), b.ref()) : List.of();
  }

  /** The bridges and cut vertices whose loss cuts off the most, worst first. */
  public List<WeakSpot> weakSpots(int top) {
    Ranking ranking = new Ranking(analyses.graph().vertices().directory().ids(), top);
    blocks().rank(ranking);
    analyses.packed().rank(ranking);
    return ranking.top();
  }

  static boolean areNumbered(Found a, Found b) {
    return (a.place() | b.place()) >= 0;
  }

  static boolean arePackedTogether(Found a, Found b) {
    return a.place() == b.place() && Places.isPacked(a.place());
  }

  private PackedComponent packed(Found vertex) {
    return analyses.packed().at(vertex.place());
  }

  private BlockTracker blocks() {
    return analyses.tracker(BiconnectivityAnalysis.DEFINITION);
  }
}
