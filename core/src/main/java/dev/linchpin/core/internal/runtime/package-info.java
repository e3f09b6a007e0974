/** Puts the analyses together around one graph, passes a window through them, and stores them. */
@NullMarked
package dev.linchpin.core.internal.runtime;

import org.jspecify.annotations.NullMarked;
