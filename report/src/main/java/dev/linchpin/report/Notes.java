package dev.linchpin.report;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The sentences that say what a page leaves out. */
final class Notes {
  @JsonValue private final List<String> sentences = new ArrayList<>();

  void addIf(boolean applies, String format, Object... values) {
    if (applies) {
      sentences.add(String.format(Locale.ROOT, format, values));
    }
  }
}
