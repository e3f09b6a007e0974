/**
 * What events, answers and tables look like outside the library. A {@code Shape} names a record's
 * fields, so that JSON and rows need no code for any one record. A {@code ResultTable} says which
 * events are its rows, and {@code RowChanges} turns a window's events into changes to those.
 */
@NullMarked
package dev.linchpin.core.internal.spi.schema;

import org.jspecify.annotations.NullMarked;
