/** Delimited rows: CSV and its kin, SNAP, KONECT, DIMACS and Matrix Market. */
@NullMarked
package dev.linchpin.formats.table;

import org.jspecify.annotations.NullMarked;
