/** Flink's rows: those of edges as they are read, and those of results as they are made. */
@NullMarked
package dev.linchpin.sql.internal.rows;

import org.jspecify.annotations.NullMarked;
