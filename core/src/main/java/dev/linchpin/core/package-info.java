/**
 * Exact connectivity of a graph that gains and loses edges. Start at {@link
 * dev.linchpin.core.DynamicGraph}.
 *
 * <p>The types in this package are the library's public API. Packages under {@code internal}, and
 * members marked {@link dev.linchpin.core.internal.Internal}, may change in any release.
 */
@NullMarked
package dev.linchpin.core;

import org.jspecify.annotations.NullMarked;
