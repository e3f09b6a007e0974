/** From flags and config files to a checked plan of a run. Nothing here starts anything. */
@NullMarked
package dev.linchpin.job.plan;

import org.jspecify.annotations.NullMarked;
