/**
 * The record of the files that a state has applied, and the rule by which each file is applied
 * once.
 *
 * <p>{@code FileMatcher} finds the entry that a file belongs to, from its name, time, inode and
 * content. {@code FilePlanner} turns that into a step: skip the file, go on in it, or apply it
 * whole. Where a file may be either an old one or a new one, and the graph depends on which, the
 * run stops.
 */
@NullMarked
package dev.linchpin.connectors.file.applied;

import org.jspecify.annotations.NullMarked;
