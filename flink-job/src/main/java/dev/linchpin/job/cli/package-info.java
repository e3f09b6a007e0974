/** The commands of {@code linchpin}. */
@NullMarked
package dev.linchpin.job.cli;

import org.jspecify.annotations.NullMarked;
