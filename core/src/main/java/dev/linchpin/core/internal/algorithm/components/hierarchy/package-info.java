/**
 * What the two cluster forests share: edges with levels, and the tree of clusters over them.
 *
 * <p>A <em>cluster</em> of level i is a component of the edges of level i and below, and has at
 * most 2<sup>i</sup> vertices. With {@code a b} and {@code c d} at level 1 and {@code b c} at level
 * 2, the cluster {@code abcd} has the children {@code ab} and {@code cd}. If {@code b c} goes, only
 * edges of level 2 and above can join them again, and the search for one steps over whole children.
 * An edge whose level is above that of a cluster that holds both its ends is a <em>loop</em> on it.
 */
@NullMarked
package dev.linchpin.core.internal.algorithm.components.hierarchy;

import org.jspecify.annotations.NullMarked;
