/**
 * Edge ids, intervals and the rows of a table, as a step before the graph that turns them into
 * plain adds and removals.
 *
 * <p>An <em>edge reference</em> is one reason for an edge to exist: an id, a row's interval of
 * time, or a row. The graph has the edge while it has a reference, at the smallest weight, and with
 * parallel edges a copy for each.
 *
 * <p>The ids {@code c1} and {@code c2} both join {@code a} and {@code b}. Removing {@code c1}
 * passes nothing on, however often it is said. Adding {@code c2} between {@code a} and {@code c}
 * then passes on {@code remove a b} and {@code add a c}.
 */
@NullMarked
package dev.linchpin.core.internal.filter;

import org.jspecify.annotations.NullMarked;
