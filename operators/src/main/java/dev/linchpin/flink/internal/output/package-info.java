/**
 * What leaves the operator of the graphs: events, answers and the changes of tables, and the buffer
 * that writes them as JSON.
 */
@NullMarked
package dev.linchpin.flink.internal.output;

import org.jspecify.annotations.NullMarked;
