/**
 * The questions that take a search: shortest paths, separators, weak spots and trial outages. Each
 * is written once, on a {@link dev.linchpin.core.internal.algorithm.search.ComponentView}. They
 * only read, and keep what they visit in work space of their own, so many threads may ask at once.
 * No answer depends on vertex numbers or on the order of neighbours.
 */
@NullMarked
package dev.linchpin.core.internal.algorithm.search;

import org.jspecify.annotations.NullMarked;
