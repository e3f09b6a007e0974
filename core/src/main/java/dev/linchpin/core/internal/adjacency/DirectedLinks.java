package dev.linchpin.core.internal.adjacency;

/**
 * Derives the links of a directed graph: one link, of the smaller weight, while either edge exists.
 */
final class DirectedLinks {
  private final Adjacency successors;
  private final Adjacency links;

  DirectedLinks(Adjacency successors, Adjacency links) {
    this.successors = successors;
    this.links = links;
  }

  /** Lists the new links and sets the lighter ones, once the edges have been inserted. */
  void afterInsertions(Delta delta) {
    EdgeList inserted = delta.edges().inserted();
    for (int i = 0; i < inserted.size(); i++) {
      int u = inserted.source(i);
      int v = inserted.target(i);
      if (links.contains(u, v)) {
        reweigh(u, v, delta.links().lighter());
      } else if (u < v || !successors.contains(v, u)) {
        delta.links().inserted().add(u, v, lightest(u, v));
      }
    }
    reweighAll(delta.edges().lighter(), delta.links().lighter());
  }

  /** For each edge about to be deleted, whether its opposite exists. */
  boolean[] opposed(EdgeList deleted) {
    boolean[] opposed = new boolean[deleted.size()];
    for (int i = 0; i < opposed.length; i++) {
      opposed[i] = successors.contains(deleted.target(i), deleted.source(i));
    }
    return opposed;
  }

  /** Lists the lost links and sets the heavier ones, once the edges have been deleted. */
  void afterDeletions(Delta delta, boolean[] wasOpposed) {
    EdgeList deleted = delta.edges().deleted();
    for (int i = 0; i < deleted.size(); i++) {
      int u = deleted.source(i);
      int v = deleted.target(i);
      if (wasOpposed[i] && successors.contains(v, u)) {
        reweigh(u, v, delta.links().heavier());
      } else if (!wasOpposed[i] || u < v) {
        delta.links().deleted().add(u, v, links.weight(u, v));
      }
    }
    reweighAll(delta.edges().heavier(), delta.links().heavier());
  }

  private void reweighAll(EdgeList edges, EdgeList changed) {
    for (int i = 0; i < edges.size(); i++) {
      reweigh(edges.source(i), edges.target(i), changed);
    }
  }

  private void reweigh(int u, int v, EdgeList changed) {
    double before = links.weight(u, v);
    double now = lightest(u, v);
    if (now != before) {
      links.setWeight(u, v, now);
      links.setWeight(v, u, now);
      changed.add(u, v, before);
    }
  }

  private double lightest(int u, int v) {
    return links.isWeighted() ? Math.min(weightIfAny(u, v), weightIfAny(v, u)) : 1;
  }

  private double weightIfAny(int source, int target) {
    int position = successors.position(source, target);
    return position < 0 ? Double.POSITIVE_INFINITY : successors.weights(source)[position];
  }
}
