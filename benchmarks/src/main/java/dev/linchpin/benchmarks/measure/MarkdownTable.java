package dev.linchpin.benchmarks.measure;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.NumberFormat;
import java.util.Locale;

/** A Markdown table on standard output. Rows are printed as they come, since runs are long. */
public final class MarkdownTable {
  private static final int FIRST_WIDTH = 18;
  private static final int LEAST_WIDTH = 9;

  private final int[] widths;

  /** Prints the headings at once. */
  public MarkdownTable(String... headings) {
    widths = new int[headings.length];
    Object[] rules = new Object[headings.length];
    for (int i = 0; i < headings.length; i++) {
      widths[i] = Math.max(headings[i].length(), i == 0 ? FIRST_WIDTH : LEAST_WIDTH);
      rules[i] = "-".repeat(widths[i] - 1) + (i == 0 ? "-" : ":");
    }
    row((Object[]) headings);
    row(rules);
  }

  /** Whole numbers are printed in full, and doubles as {@link #rounded}. */
  public void row(Object... cells) {
    StringBuilder line = new StringBuilder("|");
    for (int i = 0; i < cells.length; i++) {
      String text = text(cells[i]);
      String padding = " ".repeat(Math.max(0, widths[i] - text.length()));
      line.append(' ').append(i == 0 ? text + padding : padding + text).append(" |");
    }
    System.out.println(line);
  }

  /** To three significant digits. */
  public static String rounded(double value) {
    if (!Double.isFinite(value)) {
      return "-";
    }
    NumberFormat format = NumberFormat.getInstance(Locale.US);
    format.setMaximumFractionDigits(6);
    return format.format(new BigDecimal(value, new MathContext(3)));
  }

  /** A ratio, such as {@code 12.5x}. */
  public static String times(double ratio) {
    return rounded(ratio) + "x";
  }

  private static String text(Object cell) {
    if (cell instanceof Double value) {
      return rounded(value);
    }
    return cell instanceof Number whole
        ? String.format(Locale.US, "%,d", whole.longValue())
        : cell.toString();
  }
}
