package dev.linchpin.core.internal.spi.schema;

import dev.linchpin.core.GraphListener;

/**
 * A listener whose {@link #wants} does not change while it hears a batch, so that the other events
 * need not even be found.
 */
public interface FixedListener extends GraphListener {}
