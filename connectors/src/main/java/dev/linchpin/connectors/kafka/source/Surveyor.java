package dev.linchpin.connectors.kafka.source;

import dev.linchpin.connectors.kafka.Ticker;
import dev.linchpin.connectors.kafka.TopicAdmin;
import dev.linchpin.connectors.kafka.time.Survey;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Tells a topic's only reader how much of the topic there is, without keeping it waiting long. */
final class Surveyor implements Supplier<Optional<Survey>> {
  private static final long PATIENCE_MILLIS = 2000;
  private static final long REST_MILLIS = 30_000;

  private final TopicAdmin admin;
  private long restUntil = Ticker.millis();

  private Surveyor(TopicAdmin admin) {
    this.admin = admin;
  }

  static Supplier<Optional<Survey>> of(TopicInput input, TopicAdmin admin, int readers) {
    Map<Integer, Long> stop = input.stop();
    if (stop == null) {
      return readers == 1 ? new Surveyor(admin) : Optional::empty;
    }
    List<Long> ends = List.copyOf(new TreeMap<>(stop).values());
    return () -> Optional.of(new Survey(Collections.nCopies(ends.size(), 0L), ends, false));
  }

  @Override
  public Optional<Survey> get() {
    if (Ticker.millis() < restUntil) {
      return Optional.empty();
    }
    Optional<Survey> survey =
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
