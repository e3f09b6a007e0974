/**
 * The two cluster forests, and what they share: edges with levels, and the tree of clusters.
 *
 * <p>A <em>cluster</em> of level i is a component of the edges of level i and below, and has at
 * most 2<sup>i</sup> vertices. With {@code a b} and {@code c d} at level 1 and {@code b c} at level
 * 2, the cluster {@code abcd} has the children {@code ab} and {@code cd}. If {@code b c} goes, only
 * edges of level 2 and above can join them again, and the search for one steps over whole children.
 * An edge whose level is above that of a cluster that holds both its ends is a <em>loop</em> on it.
 *
 * <p><b>Sequential.</b> A cluster of level 3 has the children {@code ab}, {@code c} and {@code
 * defg} in a ring, and loses the edge between {@code c} and {@code defg}. The search starts at the
 * smaller, {@code c}, takes in {@code ab} and meets {@code defg}. A long search would now make
 * {@code abc} one child of level 2 and lower the edges it crossed, so that no search at level 3
 * crosses them again.
 *
 * <p><b>Blocked.</b> A cluster of level 3 has a centre of four vertices and three lone satellites.
 * Each satellite's edge is <em>blocked</em>: at level 2 it would make a cluster of five. If the
 * centre loses a vertex, one satellite fits and is pushed into it, and the other two are blocked
 * again. The children of a cluster thus always form a star, and no search is longer than one edge.
 */
@NullMarked
package dev.linchpin.core.internal.algorithm.components.cluster;

import org.jspecify.annotations.NullMarked;
