package dev.linchpin.connectors.format;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** What the user should hear about one input, kept until a handler takes it. */
final class Notices {
  private final Set<String> topics = new HashSet<>();
  private final List<String> waiting = new ArrayList<>();

  /** Only the first notice on a topic is kept. */
  void once(String topic, Supplier<String> text) {
    if (topics.add(topic)) {
      waiting.add(Excerpts.oneLine(text.get()));
    }
  }

  void handTo(ChangeHandler handler, String input) {
    if (!waiting.isEmpty()) {
      waiting.forEach(text -> handler.notice(input, text));
      waiting.clear();
    }
  }
}
