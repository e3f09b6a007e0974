/**
 * Strongly connected components of a graph that gains and loses edges.
 *
 * <p>Two proofs are kept. A topological order of the components shows that none should be merged,
 * and two trees in each component, out of a pivot and into it, show that none should be split. A
 * change that spoils neither proof costs constant time.
 *
 * <p>With the edges {@code a b} and {@code b c} the order is {@code a, b, c}. Adding {@code c a}
 * goes against it, so a search runs between {@code a} and {@code c}, finds the cycle and merges the
 * three. Removing {@code b c} then leaves {@code c} without a path from the pivot {@code a}, and
 * {@code b} without a path to it; they split off, and the order becomes {@code c, a, b}.
 */
@NullMarked
package dev.linchpin.core.internal.algorithm.scc;

import org.jspecify.annotations.NullMarked;
