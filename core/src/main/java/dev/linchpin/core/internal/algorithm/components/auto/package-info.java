/**
 * The choice between the component engines.
 *
 * <p>A ring of a million vertices whose edges fail and return one at a time costs the rooted forest
 * a good part of the ring for each failure. After some dozens, the excess has reached the price of
 * a cluster forest, which is built and takes over. Later the rooted forest gets another trial, and
 * stays if the ring has gained enough chords in the meantime.
 */
@NullMarked
package dev.linchpin.core.internal.algorithm.components.auto;

import org.jspecify.annotations.NullMarked;
