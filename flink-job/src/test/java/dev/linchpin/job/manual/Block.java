package dev.linchpin.job.manual;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A fenced block of a page. The words after the opening fence say how it is tested.
 *
 * <ul>
 *   <li>{@code console}: each line that starts with {@code $} is a {@link Command}, and the lines
 *       below it are its output.
 *   <li>{@code sh}: commands that must succeed, and whose output is not shown.
 *   <li>{@code java file=Name.java}, in any language: a file that later commands use. If the
 *       repository has that file, the block must equal it.
 *   <li>{@code sql ci=PATH}, in any language: run by that other part of CI, since it needs a server
 *       or is the build itself.
 * </ul>
 */
record Block(String fence, String text) {
  /** A line that ends with a backslash goes on in the next. */
  private static final Pattern PROMPT =
      Pattern.compile("(?ms)^\\$ (.*?(?<!\\\\))\n(.*?)(?=^\\$ |\\z)");

  Optional<String> file() {
    return attribute("file=");
  }

  Optional<String> runElsewhereBy() {
    return attribute("ci=");
  }

  List<Command> commands() {
    return switch (fence) {
      case "sh" -> List.of(new Command(text, "...\n"));
      case "console" ->
          PROMPT.matcher(text).results().map(at -> new Command(at.group(1), at.group(2))).toList();
      default -> List.of();
    };
  }

  private Optional<String> attribute(String prefix) {
    return Stream.of(fence.split(" "))
        .filter(word -> word.startsWith(prefix))
        .map(word -> word.substring(prefix.length()))
        .findFirst();
  }
}
