/** Nothing here, or in the packages below, is public API. */
@NullMarked
package dev.linchpin.core.internal;

import org.jspecify.annotations.NullMarked;
