package dev.linchpin.core.internal.spi.sharding;

import static dev.linchpin.core.testkit.Invariants.require;

import dev.linchpin.core.internal.adjacency.Graph;

/** Verifies that a shard has sent all its witnesses, and only links that exist. */
public final class CertificateInvariants {
  private CertificateInvariants() {}

  public static void check(Certificate certificate) {
    Graph graph = certificate.graph;
    SentLinks sent = certificate.sent;
    long existing = 0;
    for (int u = 0; u < graph.vertices().limit(); u++) {
      for (int i = 0; i < graph.successors().degree(u); i++) {
        int v = graph.successors().neighbor(u, i);
        require(sent.contains(u, v) || !certificate.isWitness(u, v), "every witness has been sent");
        existing += sent.contains(u, v) && (u < v || !graph.successors().contains(v, u)) ? 1 : 0;
      }
    }
    require(existing == sent.count(), "every sent link exists");
  }
}
