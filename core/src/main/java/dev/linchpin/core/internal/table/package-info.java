/** The results of the analyses as tables, and a window's events as changes to their rows. */
@NullMarked
package dev.linchpin.core.internal.table;

import org.jspecify.annotations.NullMarked;
