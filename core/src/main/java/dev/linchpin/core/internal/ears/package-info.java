/**
 * Biconnectivity by ear orders: every block carries a proof that it is one, and a change mends the
 * proof where it broke.
 *
 * <p>The proof is an st-order (Lempel, Even and Cederbaum): the block's vertices in a line, the two
 * <em>poles</em> at the ends joined by an edge, and every other vertex with a neighbour on each
 * side, its <em>witnesses</em>. The cycle {@code a b c d} has the order {@code a b c d}.
 *
 * <p>Deleting an edge that is no witness costs nothing. Otherwise a vertex looks for another
 * witness, and with none it comes <em>loose</em>, which may loosen those that relied on it. What
 * stays, the <em>core</em>, is still biconnected. A depth-first search of the loose vertices alone
 * then puts each back as part of an ear on the core, or into a new block, or into a new component.
 * Deleting {@code b c} above loosens {@code b} and {@code c}; the core {@code a d} is left as a
 * bridge, and each loose vertex hangs from it by another. An insertion across blocks keeps the
 * largest one's order and loosens the rest, for the same search to put back.
 */
@NullMarked
package dev.linchpin.core.internal.ears;

import org.jspecify.annotations.NullMarked;
