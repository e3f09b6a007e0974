/**
 * Turns the files and records that people already have into changes. Start at {@link
 * dev.linchpin.formats.Inputs} for files, and at {@link dev.linchpin.formats.RecordParser} for a
 * topic's records.
 *
 * <p>A file passes through four stages: {@code container} opens compression and archives; {@code
 * text} settles the encoding and takes a sample; the first format that claims the file cuts it into
 * rows; and {@code row} turns each row's values into changes. Where the input is ambiguous a stage
 * refuses and names the flag that settles it.
 */
@NullMarked
package dev.linchpin.formats;

import org.jspecify.annotations.NullMarked;
