package dev.linchpin.formats.text;

import java.util.regex.Pattern;

/** The lines of a text that hold no record. */
public final class CommentLines {
  private static final Pattern CELL_ERROR =
      Pattern.compile("#(N/A|DIV/0!|REF!|VALUE!|NAME\\?|NUM!|NULL!)");

  private CommentLines() {}

  public static boolean hasSubstance(String line) {
    return !isComment(line) && !isFiller(line);
  }

  /** Whether the line starts with {@code #}, {@code %} or two slashes and a space. */
  static boolean isComment(String line) {
    String text = line.stripLeading();
    return (text.startsWith("#") && !startsWithCellError(text))
        || text.startsWith("%")
        || text.startsWith("// ");
  }

  /** Whether it starts with what a spreadsheet writes for a failed formula: no comment. */
  public static boolean startsWithCellError(String text) {
    return CELL_ERROR.matcher(text).lookingAt();
  }

  /** Blank, a rule such as {@code ---+---}, a Markdown fence, or the end mark of DOS. */
  private static boolean isFiller(String line) {
    return line.isBlank()
        || line.startsWith("```")
        || line.equals("\u001a")
        || ((line.contains("---") || line.contains("==="))
            && line.chars().allMatch(c -> "-=+|: ".indexOf(c) >= 0));
  }
}
