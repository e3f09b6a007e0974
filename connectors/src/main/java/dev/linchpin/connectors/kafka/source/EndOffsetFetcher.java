package dev.linchpin.connectors.kafka.source;

import dev.linchpin.connectors.kafka.Ticker;
import dev.linchpin.connectors.kafka.TopicAdmin;
import dev.linchpin.connectors.kafka.time.EndOffsets;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Tells a topic's only reader how much of the topic there is, without keeping it waiting long. */
final class EndOffsetFetcher implements Supplier<Optional<EndOffsets>> {
  private static final long PATIENCE_MILLIS = 2000;
  private static final long REST_MILLIS = 30_000;

  private final TopicAdmin admin;
  private long restUntil = Ticker.millis();

  private EndOffsetFetcher(TopicAdmin admin) {
    this.admin = admin;
  }

  static Supplier<Optional<EndOffsets>> of(TopicInput input, TopicAdmin admin, int readers) {
    Map<Integer, Long> stop = input.stop();
    if (stop == null) {
      return readers == 1 ? new EndOffsetFetcher(admin) : Optional::empty;
    }
    List<Long> ends = List.copyOf(new TreeMap<>(stop).values());
    return () -> Optional.of(new EndOffsets(Collections.nCopies(ends.size(), 0L), ends, false));
  }

  @Override
  public Optional<EndOffsets> get() {
    if (Ticker.millis() < restUntil) {
      return Optional.empty();
    }
    Optional<EndOffsets> survey =
        admin
            .survey()
            .thenApply(Optional::of)
            .orTimeout(PATIENCE_MILLIS, TimeUnit.MILLISECONDS)
            .exceptionally(failure -> Optional.empty())
            .join();
    restUntil = Ticker.millis() + (survey.isEmpty() ? REST_MILLIS : 0);
    return survey;
  }
}
