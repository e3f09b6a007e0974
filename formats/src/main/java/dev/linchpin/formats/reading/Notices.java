package dev.linchpin.formats.reading;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** What the user should hear about one input, kept until a handler takes it. */
public final class Notices {
  private final Set<String> topics = new HashSet<>();
  private final List<String> waiting = new ArrayList<>();

  /** Only the first notice on a topic is kept. */
  public void once(String topic, Supplier<String> text) {
    if (topics.add(topic)) {
      waiting.add(Excerpts.oneLine(text.get()));
    }
  }

  /** Hands over the notices that are waiting. */
  public void handTo(ChangeHandler handler, String input) {
    if (!waiting.isEmpty()) {
      waiting.forEach(text -> handler.notice(input, text));
      waiting.clear();
    }
  }
}
