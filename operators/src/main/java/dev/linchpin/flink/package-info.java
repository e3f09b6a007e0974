/**
 * Linchpin as a step of a Flink job. Start at {@link dev.linchpin.flink.Linchpin}. The types in
 * this package are public API; packages under {@code internal} may change in any release.
 */
@NullMarked
package dev.linchpin.flink;

import org.jspecify.annotations.NullMarked;
