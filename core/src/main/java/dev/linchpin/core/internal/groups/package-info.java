/**
 * Stable ids and lineage, apart from the algorithms.
 *
 * <p>An algorithm moves vertices between the groups of a {@link
 * dev.linchpin.core.internal.groups.Partition} in whatever way suits it. When the window closes,
 * the moves become a table of overlaps between groups before and after, and that table alone
 * decides ids and events. If {@code a b c d e} splits into {@code a b c} and {@code d e}, the first
 * part keeps the id whichever part the algorithm moved.
 */
@NullMarked
package dev.linchpin.core.internal.groups;

import org.jspecify.annotations.NullMarked;
