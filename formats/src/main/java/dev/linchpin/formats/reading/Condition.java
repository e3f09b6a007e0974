package dev.linchpin.formats.reading;

import java.io.Serializable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One {@code --where}: a field, a sign such as {@code >=}, and a value, which is empty for "empty
 * or null".
 */
public record Condition(String field, String sign, String value) implements Serializable {
  private static final Pattern FORM = Pattern.compile("(?s)([^=<>]+?)(!=|<>|<=|>=|==?|<|>)(.*)");
  private static final Pattern QUOTED = Pattern.compile("(?s)'[^']*'|\"[^\"]*\"");
  private static final Pattern MORE_THAN_A_VALUE =
      Pattern.compile("(?is)[=<>].*|.*(\\sand\\s|\\sor\\s|&&|\\|\\||,)[^=<>]+[=<>].*");

  /** Whether it needs an order, and not just equality. */
  public boolean orders() {
    return !sign.equals("=") && !sign.equals("!=");
  }

  /** Whether it holds of values whose {@code compareTo} gives this. */
  public boolean holds(int order) {
    return sign.equals("!=")
        ? order != 0
        : sign.indexOf(order < 0 ? '<' : order > 0 ? '>' : '=') >= 0;
  }

  static Condition parse(String text) {
    Matcher form = FORM.matcher(text);
    if (!form.matches() || form.group(1).isBlank() || form.group(1).equals("!")) {
      throw wrong(
          text, "is not a field, one of = != < <= > >=, and a value; quote it for the shell");
    }
    String sign = form.group(2).replace("==", "=").replace("<>", "!=");
    String value = form.group(3).strip();
    if (QUOTED.matcher(value).matches()) {
      value = value.substring(1, value.length() - 1);
    } else if (MORE_THAN_A_VALUE.matcher(value).matches()) {
      throw wrong(text, "has more than one comparison; repeat --where, or put the value in quotes");
    }
    if (value.isEmpty() && sign.matches("[<>]=?")) {
      throw wrong(text, "has no value to compare with");
    }
    return new Condition(form.group(1).strip(), sign, value);
  }

  @Override
  public String toString() {
    return field + sign + value;
  }

  private static IllegalArgumentException wrong(String text, String problem) {
    return new IllegalArgumentException("--where: " + Excerpts.quote(text) + " " + problem);
  }
}
