package dev.linchpin.benchmarks.measure;

import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.GraphListener;
import org.jspecify.annotations.Nullable;

/** Wants every event, and keeps the latest, so that the compiler cannot skip building them. */
public final class EventSink implements GraphListener {
  private final @Nullable GraphEvent[] latest = new GraphEvent[64];
  private long count;

  @Override
  public void onEvent(GraphEvent event) {
    latest[(int) (count++ % latest.length)] = event;
  }

  /** The events so far. */
  public long count() {
    return count;
  }
}
