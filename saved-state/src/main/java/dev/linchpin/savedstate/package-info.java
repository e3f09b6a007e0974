/** The folder behind {@code --state-dir}, and reading graphs from it without a Flink job. */
@NullMarked
package dev.linchpin.savedstate;

import org.jspecify.annotations.NullMarked;
