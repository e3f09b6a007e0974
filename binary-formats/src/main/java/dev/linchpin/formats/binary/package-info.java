/** What the readers of Avro and Parquet files share. */
@NullMarked
package dev.linchpin.formats.binary;

import org.jspecify.annotations.NullMarked;
