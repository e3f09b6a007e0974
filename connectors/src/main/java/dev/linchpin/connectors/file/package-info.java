/** Files and standard input as a Flink source, and folders as a sink. */
@NullMarked
package dev.linchpin.connectors.file;

import org.jspecify.annotations.NullMarked;
