/**
 * The engines that keep connected components, one to a package.
 *
 * <p>Each follows the graph and moves vertices between the groups of a {@link
 * dev.linchpin.core.internal.groups.Partition}. Queries, ids and events come from that partition,
 * so they cannot depend on the engine.
 */
@NullMarked
package dev.linchpin.core.internal.algorithm.components;

import org.jspecify.annotations.NullMarked;
