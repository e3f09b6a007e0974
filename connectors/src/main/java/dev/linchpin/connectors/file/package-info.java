/** Files and standard input as a Flink source; folders and standard output as sinks. */
@NullMarked
package dev.linchpin.connectors.file;

import org.jspecify.annotations.NullMarked;
