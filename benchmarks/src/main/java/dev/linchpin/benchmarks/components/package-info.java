/**
 * The component engines beside each other: on the protocol of the cluster forest's paper, on a
 * graph that keeps its size, and on a saved stream that other implementations can run too.
 */
@NullMarked
package dev.linchpin.benchmarks.components;

import org.jspecify.annotations.NullMarked;
