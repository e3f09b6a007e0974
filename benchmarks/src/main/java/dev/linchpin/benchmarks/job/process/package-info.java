/** Starts, probes and ends the processes of a benchmark: jobs, a broker and Flink clusters. */
@NullMarked
package dev.linchpin.benchmarks.job.process;

import org.jspecify.annotations.NullMarked;
