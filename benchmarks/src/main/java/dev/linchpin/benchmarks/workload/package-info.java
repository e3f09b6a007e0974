/** Seeded graphs, and streams of changes that keep their character. */
@NullMarked
package dev.linchpin.benchmarks.workload;

import org.jspecify.annotations.NullMarked;
