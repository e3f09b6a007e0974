/**
 * A <em>certificate</em> of a graph is a subgraph with the same results, which can stand for the
 * graph inside any larger one. This is the sparsification of Eppstein, Galil, Italiano and
 * Nissenzweig (1997), with one level.
 *
 * <p>Of the six edges among {@code a b c d}, the cycle {@code a b c d} is one. Removing {@code a c}
 * passes nothing on. Removing {@code b c} then passes on that, and the add of {@code b d}.
 */
@NullMarked
package dev.linchpin.core.internal.spi.sharding;

import org.jspecify.annotations.NullMarked;
