/** Changes as columns, and the primitives of the stored formats. */
@NullMarked
package dev.linchpin.core.internal.change;

import org.jspecify.annotations.NullMarked;
