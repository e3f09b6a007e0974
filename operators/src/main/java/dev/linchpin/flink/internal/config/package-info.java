/** What the keyed operator is told, by the Flink API and by the command line alike. */
@NullMarked
package dev.linchpin.flink.internal.config;

import org.jspecify.annotations.NullMarked;
