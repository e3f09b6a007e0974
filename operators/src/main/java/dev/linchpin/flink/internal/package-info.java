/**
 * The messages to the keyed operator. Saved bytes and their tests name these classes, so they stay
 * here.
 */
@NullMarked
package dev.linchpin.flink.internal;

import org.jspecify.annotations.NullMarked;
