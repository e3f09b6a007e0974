/**
 * The two halves of {@link dev.linchpin.core.ConcurrentGraph}: writers take turns at a plain graph,
 * and readers see only a table of the ids that its events report.
 *
 * <p>Say one thread is applying {@code add a b} when two more ask to add {@code b c} and {@code c
 * a}. Whichever gets the next turn applies both as one batch. Until that batch is published,
 * queries answer from the state before it, even while its ids are being written to the table.
 */
@NullMarked
package dev.linchpin.core.internal.concurrent;

import org.jspecify.annotations.NullMarked;
