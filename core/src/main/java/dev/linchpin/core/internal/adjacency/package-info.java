/**
 * The graph itself, over dense vertex numbers, and the netting of a window into a {@link
 * dev.linchpin.core.internal.adjacency.Delta}.
 *
 * <p>The window {@code add a b, remove a b, remove b c, add c d} on a graph with the edge {@code b
 * c} nets to the insertion {@code c d} and the deletion {@code b c}; {@code a} stays as a lone
 * vertex. Vertex numbers and the order of neighbours depend on history, so no event may depend on
 * them.
 */
@NullMarked
package dev.linchpin.core.internal.adjacency;

import org.jspecify.annotations.NullMarked;
