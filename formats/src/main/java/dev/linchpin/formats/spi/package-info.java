/** What a format implements, and what it is given. */
@NullMarked
package dev.linchpin.formats.spi;

import org.jspecify.annotations.NullMarked;
