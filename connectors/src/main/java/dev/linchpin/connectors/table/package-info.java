/** An analysis's results as rows. */
@NullMarked
package dev.linchpin.connectors.table;

import org.jspecify.annotations.NullMarked;
