/**
 * The questions that take a search of the graph's links: shortest paths and trial outages. They
 * only read, and keep what they visit in work space of their own, so many threads may ask at once.
 * No answer depends on vertex numbers or on the order of neighbours.
 */
@NullMarked
package dev.linchpin.core.internal.algorithm.search;

import org.jspecify.annotations.NullMarked;
