package dev.linchpin.job.manual;

import static java.util.stream.Collectors.joining;

import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A Bash command, and the output that the page shows. There {@code ...} stands for any text within
 * a line, or, as a line of its own, for any number of lines.
 */
record Command(String script, String shown) {
  private static final String CTRL_C = "^C\n";

  /** Whether it runs until it is stopped, which the page shows by a last line {@code ^C}. */
  boolean isEndless() {
    return shown.endsWith(CTRL_C);
  }

  /** Whether the page shows a message. Standard error then counts, and the command may fail. */
  boolean showsStandardError() {
    return shown.lines().anyMatch(line -> line.startsWith("linchpin: "));
  }

  Pattern output() {
    return Pattern.compile(
        shown.replace(CTRL_C, "").lines().map(Command::patternOf).collect(joining()));
  }

  private static String patternOf(String line) {
    if (line.equals("...")) {
      return "(?s:.*\n)?";
    }
    return Stream.of(line.split("\\.\\.\\.", -1))
        .map(Pattern::quote)
        .collect(joining(".*", "", "\r?\n"));
  }
}
