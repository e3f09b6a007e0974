/** Encodings, lines, and the sample from which a format is told. */
@NullMarked
package dev.linchpin.formats.text;

import org.jspecify.annotations.NullMarked;
