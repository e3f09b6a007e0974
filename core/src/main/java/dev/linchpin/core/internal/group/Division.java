package dev.linchpin.core.internal.group;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * All vertices divided into numbered parts, as a search of the whole graph finds them.
 *
 * @param partOf by vertex; {@link Partition#NONE} for one in no part
 * @param sizes by part
 * @param heads by part
 */
public record Division(IntArrayList partOf, IntArrayList sizes, IntArrayList heads) {}
