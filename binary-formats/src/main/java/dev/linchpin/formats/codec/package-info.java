/** The compression of Avro's blocks and Parquet's pages. */
@NullMarked
package dev.linchpin.formats.codec;

import org.jspecify.annotations.NullMarked;
