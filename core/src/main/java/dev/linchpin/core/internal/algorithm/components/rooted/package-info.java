/**
 * Components on a shallow rooted spanning forest.
 *
 * <p>Take the square {@code a b c d}, grown from {@code a}: the ranks are {@code a=10 b=20 d=30
 * c=40}, and {@code c} hangs from {@code b}. If {@code a b} goes, {@code b} has no neighbour of
 * lower rank and is lost. Its child {@code c} has one, {@code d}, and moves there. Then {@code b}
 * is hung from {@code c} with the new rank 41. Had no lost vertex touched the rest, the lost would
 * have been a new component.
 */
@NullMarked
package dev.linchpin.core.internal.algorithm.components.rooted;

import org.jspecify.annotations.NullMarked;
