/** The analyses that there are, and the tables that their events fill. */
@NullMarked
package dev.linchpin.core.internal.spi.registry;

import org.jspecify.annotations.NullMarked;
