/** Benchmarks of strongly connected components, the spanning forest and the concurrent graph. */
@NullMarked
package dev.linchpin.benchmarks.directed;

import org.jspecify.annotations.NullMarked;
