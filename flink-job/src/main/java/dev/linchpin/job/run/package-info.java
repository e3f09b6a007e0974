/** Builds the job of a plan, submits it, and follows it to its end. */
@NullMarked
package dev.linchpin.job.run;

import org.jspecify.annotations.NullMarked;
