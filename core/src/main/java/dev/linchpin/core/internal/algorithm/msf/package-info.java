/**
 * The minimum spanning forest of a graph that gains and loses weighted links.
 *
 * <p>Links are ordered by weight and then by the ids of their ends, so the forest is unique. A link
 * in it is a <em>forest edge</em>; the others are the <em>remainder</em>.
 *
 * <p>Take the forest edges {@code a b 1} and {@code b c 5}. Adding {@code a c 2} closes a cycle
 * whose heaviest edge is {@code b c}, which moves to the remainder. Removing {@code a b} then cuts
 * {@code b} off, and the lightest link across the cut, {@code b c}, comes back.
 */
@NullMarked
package dev.linchpin.core.internal.algorithm.msf;

import org.jspecify.annotations.NullMarked;
