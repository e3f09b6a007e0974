/**
 * Biconnectivity by walking fundamental cycles. Start at {@link
 * dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks.CycleWalks}.
 *
 * <p>A vertex stands for its parent edge in a spanning forest. Two tree edges are <em>linked</em>
 * while some fundamental cycle runs through both at their common vertex, and the blocks are the
 * connected components of those links.
 *
 * <p>Take the root {@code r} with the children {@code a b}, and {@code c d} below {@code a}. The
 * non-tree edge {@code c b} closes the cycle {@code c a r b}. It passes from {@code c}'s edge to
 * its parent's, so {@code c} is <em>safe</em>: linked to {@code a}. It turns at {@code r}, which
 * links the siblings {@code a b} by a <em>base edge</em>. So {@code a b c} are the members of one
 * block with the head {@code r}, and {@code d}, which has no link, is a bridge.
 */
@NullMarked
package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import org.jspecify.annotations.NullMarked;
