/** The primitives of the stored formats, and the pool of threads that a task's graphs share. */
@NullMarked
package dev.linchpin.core.internal.spi.util;

import org.jspecify.annotations.NullMarked;
