/**
 * A graph on the heap with its analyses, and the {@link
 * dev.linchpin.core.internal.runtime.WindowPipeline steps} that take a window through it.
 */
@NullMarked
package dev.linchpin.core.internal.runtime;

import org.jspecify.annotations.NullMarked;
