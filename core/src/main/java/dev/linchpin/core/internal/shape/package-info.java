/** The fields of the library's events and answers. Stored fields are part of saved state. */
@NullMarked
package dev.linchpin.core.internal.shape;

import org.jspecify.annotations.NullMarked;
