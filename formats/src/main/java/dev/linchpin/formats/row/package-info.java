/**
 * From a record's values to changes, the same for every format: names, ops, ids, times, weights.
 */
@NullMarked
package dev.linchpin.formats.row;

import org.jspecify.annotations.NullMarked;
