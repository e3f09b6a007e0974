/** The two ends of the keyed operator, when it stands between tables. */
@NullMarked
package dev.linchpin.sql.internal.bridge;

import org.jspecify.annotations.NullMarked;
