/** Compression and archives. */
@NullMarked
package dev.linchpin.formats.container;

import org.jspecify.annotations.NullMarked;
