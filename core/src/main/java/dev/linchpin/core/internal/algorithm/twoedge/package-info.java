/**
 * 2-edge-connected components, kept from the block-cut forest with no look at an edge.
 *
 * <p>A block is <em>cyclic</em> unless it is a bridge. A cyclic block ties its members to its head,
 * and so the cyclic blocks make trees. Each tree is a 2-edge-connected component, and is known by
 * its <em>top</em>: the one vertex that is a root, or hangs from a bridge.
 *
 * <p>The triangles {@code a b c} and {@code c d e}, rooted at {@code a}, are one tree with the top
 * {@code a}. Removing {@code a b} turns {@code a c} and {@code c b} into bridges, so {@code b} and
 * {@code c} become tops. The old tree has fallen into the pieces {@code a}, {@code b} and {@code c
 * d e}. They are listed in turns until one is left, which need not move.
 */
@NullMarked
package dev.linchpin.core.internal.algorithm.twoedge;

import org.jspecify.annotations.NullMarked;
