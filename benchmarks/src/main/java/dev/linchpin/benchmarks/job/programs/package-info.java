/** The programs that the job is compared with. Each runs in a JVM of its own. */
@NullMarked
package dev.linchpin.benchmarks.job.programs;

import org.jspecify.annotations.NullMarked;
