/**
 * The engines that keep connected components: a shallow rooted spanning forest, the cluster forests
 * in {@code cluster}, and the choice between them. Each moves vertices between the groups of a
 * partition, from which all answers, ids and events come, so those cannot depend on the engine.
 *
 * <p>Take the square {@code a b c d} as a rooted forest, grown from {@code a}: the ranks are {@code
 * a=10 b=20 d=30 c=40}, and {@code c} is a child of {@code b}. If {@code a b} goes, {@code b} has
 * no neighbour of lower rank and is detached. {@code c} has one, {@code d}, and moves there. Then
 * {@code b} becomes a child of {@code c} with the new rank 41. Had no detached vertex touched the
 * rest, the detached would have been a new component.
 *
 * <p>A ring of a million vertices whose edges fail one at a time costs the rooted forest a good
 * part of the ring for each failure. After some dozens, {@code AutoForest} builds a cluster forest.
 */
@NullMarked
package dev.linchpin.core.internal.algorithm.components;

import org.jspecify.annotations.NullMarked;
