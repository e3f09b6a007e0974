/**
 * Parquet files, a page of each column in use at a time.
 *
 * <p>Parquet's library decodes the metadata, the schema and the pages. Its {@code
 * ParquetFileReader} cannot be made without Hadoop, so finding the footer and the pages is left to
 * this package.
 */
@NullMarked
package dev.linchpin.formats.parquet;

import org.jspecify.annotations.NullMarked;
