/**
 * The block-cut forest that every biconnectivity engine writes, and the events and answers that
 * come from it.
 *
 * <p>Take the triangle {@code a b c} with the tail {@code c d}, rooted at {@code a}. The triangle
 * has the head {@code a} and the members {@code b c}; the bridge has the head {@code c} and the
 * member {@code d}. {@code c} is a member of one and the head of another, so it is a cut vertex.
 */
@NullMarked
package dev.linchpin.core.internal.algorithm.biconnectivity.blockcut;

import org.jspecify.annotations.NullMarked;
