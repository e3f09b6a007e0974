/**
 * Parquet files, a page of each column in use at a time.
 *
 * <p>Parquet's library decodes the metadata, the dictionaries and most values. Its file reader is
 * not used: it needs Hadoop, holds whole row groups, and allocates what a length field says.
 */
@NullMarked
package dev.linchpin.formats.parquet;

import org.jspecify.annotations.NullMarked;
