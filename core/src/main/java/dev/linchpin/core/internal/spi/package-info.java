/**
 * All that Linchpin's other modules may use of the core, beside its public package.
 *
 * <p>A job keeps each graph as a {@link dev.linchpin.core.internal.spi.StoredGraph}: a {@link
 * dev.linchpin.core.internal.spi.ManagedGraph}, or a shard of one. The packages below this one hold
 * what passes in and out: changes, options and the descriptions of events and tables.
 */
@NullMarked
package dev.linchpin.core.internal.spi;

import org.jspecify.annotations.NullMarked;
