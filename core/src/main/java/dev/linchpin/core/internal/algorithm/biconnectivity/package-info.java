/**
 * Blocks (biconnected components), bridges and cut vertices (articulation points).
 *
 * <p>An engine, {@code repair} or {@code cyclewalks}, writes the forest in {@code blockcut}, and
 * all events and answers come from that forest.
 */
@NullMarked
package dev.linchpin.core.internal.algorithm.biconnectivity;

import org.jspecify.annotations.NullMarked;
