/**
 * What a caller and every stage of reading share: options, limits, and where changes and faults go.
 */
@NullMarked
package dev.linchpin.formats.reading;

import org.jspecify.annotations.NullMarked;
