/**
 * Biconnectivity by local repair. A block that lost edges is divided into a <em>core</em>, known to
 * lie in one block still, and a few <em>detached</em> vertices. A depth-first search of the
 * detached vertices alone then puts each back into the core's block, into a new block, or into a
 * new component. There are two ways to find the core.
 *
 * <p><b>Ear orders.</b> Every block carries a proof that it is one, an st-order: its vertices in a
 * line, the two <em>poles</em> at the ends joined by an edge, and every other vertex with a
 * neighbour on each side, its <em>witnesses</em>. Deleting an edge that is no witness costs
 * nothing. Otherwise a vertex looks for another witness, and with none it is detached, which may
 * detach those that relied on it. In the cycle {@code a b c d}, so ordered, deleting {@code b c}
 * detaches {@code b} and {@code c} and leaves the core {@code a d}. On a small-world graph few are
 * detached. On a road map, long stretches of the order rely on single edges.
 *
 * <p><b>Path searches.</b> With no proof kept, look for two disjoint paths between the ends of each
 * deleted edge. What the search finds cut off on either side is detached. On a road map the paths
 * run round the nearest faces; on a small-world graph the search meets thousands of vertices first.
 * Where faces are huge, as in mountains, a {@code Circulation} stands in for the second path.
 */
@NullMarked
package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import org.jspecify.annotations.NullMarked;
