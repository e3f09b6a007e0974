/**
 * Graphs inside a process table function.
 *
 * <p>Such a function has no timer on the wall clock, and hears of no checkpoint. So each row is a
 * window that is applied at once, and is appended to a journal in keyed state. Now and then the
 * journal is folded into the operator's own snapshot and log. Keyed state is thus whole after every
 * row, and the graphs on the heap are only a cache.
 */
@NullMarked
package dev.linchpin.sql.internal.function;

import org.jspecify.annotations.NullMarked;
