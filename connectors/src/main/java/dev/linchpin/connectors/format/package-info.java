/**
 * Turns the files and records that people already have into changes. Nothing here knows Flink.
 *
 * <p>A file passes through four stages. {@code Unpacker} opens compression and archives; {@code
 * TextInput} settles the encoding and yields UTF-8; {@code FormatSniffer} looks at the first lines
 * and chooses a table or JSON reader; and {@code RowDecoder} turns each row's values into changes.
 * Where the input is ambiguous a stage refuses and names the flag that settles it.
 */
@NullMarked
package dev.linchpin.connectors.format;

import org.jspecify.annotations.NullMarked;
