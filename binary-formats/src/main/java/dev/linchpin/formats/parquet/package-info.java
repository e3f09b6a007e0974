/**
 * Parquet files, a page of each column in use at a time.
 *
 * <p>Parquet's library decodes the metadata, the schema and the pages. Its {@code
 * ParquetFileReader} cannot be made without Hadoop, so finding the footer and the pages is left to
 * this package. The kept paths, the texts of dictionaries and the short way for a plain value stay
 * because the reader has 0.6 of its rate without them, and the whole job takes 6% longer.
 */
@NullMarked
package dev.linchpin.formats.parquet;

import org.jspecify.annotations.NullMarked;
