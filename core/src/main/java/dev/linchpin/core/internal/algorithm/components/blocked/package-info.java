/**
 * Components on the blocked cluster forest, updated in batches.
 *
 * <p>A cluster of level 3 has a centre of four vertices and three lone satellites. Each satellite's
 * edge is <em>blocked</em>: at level 2 it would make a cluster of five. If the centre loses a
 * vertex, one satellite fits and is pushed into it, and the other two are blocked again. The
 * children of a cluster thus always form a star, and no search is longer than one edge.
 */
@NullMarked
package dev.linchpin.core.internal.algorithm.components.blocked;

import org.jspecify.annotations.NullMarked;
