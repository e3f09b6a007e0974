/** The two ends of the keyed operator, when it stands between tables. */
@NullMarked
package dev.linchpin.sql.internal.adapter;

import org.jspecify.annotations.NullMarked;
