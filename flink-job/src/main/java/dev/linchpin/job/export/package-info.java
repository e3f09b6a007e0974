/**
 * Writes saved graphs as tables. {@link dev.linchpin.job.export.Export} makes the rows, an {@code
 * ExportTable} puts those of one table in order and into a file of each format, and the {@code
 * OutputFolder} shows the files once all are whole.
 */
@NullMarked
package dev.linchpin.job.export;

import org.jspecify.annotations.NullMarked;
