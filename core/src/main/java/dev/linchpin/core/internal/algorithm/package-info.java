/**
 * The dynamic graph algorithms, one to a package, and {@link
 * dev.linchpin.core.internal.algorithm.Analyses}, which puts them together as the analyses that
 * users ask for. No algorithm knows how the graph is stored.
 */
@NullMarked
package dev.linchpin.core.internal.algorithm;

import org.jspecify.annotations.NullMarked;
