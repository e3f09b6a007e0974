/** Benchmarks that time the library beside recomputing, and check its counts. Never shipped. */
@NullMarked
package dev.linchpin.benchmarks;

import org.jspecify.annotations.NullMarked;
