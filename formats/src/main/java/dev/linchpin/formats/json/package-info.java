/** JSON records: on lines, in an array, or in a topic. */
@NullMarked
package dev.linchpin.formats.json;

import org.jspecify.annotations.NullMarked;
