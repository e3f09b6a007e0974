/**
 * Components on the sequential cluster forest.
 *
 * <p>A cluster of level 3 has the children {@code ab}, {@code c} and {@code defg} in a ring, and
 * loses the edge between {@code c} and {@code defg}. The search starts at the smaller, {@code c},
 * takes in {@code ab} and meets {@code defg}. A long search would now make {@code abc} one child of
 * level 2 and lower the edges it crossed, so that no search at level 3 crosses them again.
 */
@NullMarked
package dev.linchpin.core.internal.algorithm.components.cluster;

import org.jspecify.annotations.NullMarked;
