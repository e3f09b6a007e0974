/** Changes as columns, and their ids. */
@NullMarked
package dev.linchpin.core.internal.spi.batch;

import org.jspecify.annotations.NullMarked;
