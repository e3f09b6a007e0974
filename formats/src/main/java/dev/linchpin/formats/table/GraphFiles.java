package dev.linchpin.formats.table;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.text.TextSample;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The formats of graph collections, which say what they are: Matrix Market, DIMACS and KONECT. */
final class GraphFiles {
  private static final Pattern MATRIX_MARKET =
      Pattern.compile("(?i)%+\\s*MatrixMarket\\s+\\w+\\s+(\\w+)\\s+(\\w+)\\s*([\\w-]*)");
  private static final Pattern PROBLEM_LINE =
      Pattern.compile("p\\s+([a-zA-Z][\\w-]*)\\s+\\d+\\s+(\\d{1,18})(\\s+\\d+){0,3}\\s*");
  private static final Pattern KONECT = Pattern.compile("%\\s*(sym|asym|bip)\\s+(\\w+)\\s*");

  private GraphFiles() {}

  /** Sets the dialect of such a file, and tells whether this is one. */
  static boolean recognise(TextSample text, Dialect dialect) throws BadRecord {
    for (String comment : text.comments) {
      Matcher banner = MATRIX_MARKET.matcher(comment);
      Matcher konect = KONECT.matcher(comment);
      if (banner.lookingAt()) {
        matrixMarket(banner, text.lines.get(0), dialect);
        return true;
      }
      if (konect.matches()) {
        konect(konect.group(1), konect.group(2), text.lines, dialect);
        return true;
      }
    }
    return dimacs(text.lines, dialect);
  }

  private static void matrixMarket(Matcher banner, TextSample.Line first, Dialect dialect)
      throws BadRecord {
    if (!banner.group(1).equalsIgnoreCase("coordinate")) {
      throw new BadRecord("this Matrix Market file is a dense array, not a list of edges");
    }
    String field = banner.group(2).toLowerCase(Locale.ROOT);
    boolean symmetric = !banner.group(3).isEmpty() && !banner.group(3).equalsIgnoreCase("general");
    dialect.name = symmetric ? "Matrix Market, symmetric" : "Matrix Market";
    dialect.layout.symmetric = symmetric;
    dialect.width = field.equals("pattern") ? 2 : 4;
    if (!field.equals("pattern") && !field.equals("complex")) {
      dialect.layout.set(Role.WEIGHT, 2);
      dialect.width = 3;
    }
    String[] size = first.text().strip().split("\\s+", -1);
    if (size.length == 3 && size[2].matches("\\d{1,18}")) {
      dialect.preambleEnd = first.number();
      dialect.announcedRows = Long.parseLong(size[2]);
      dialect.layout.bipartite = !size[0].equals(size[1]);
    }
  }

  private static void konect(
      String shape, String weights, List<TextSample.Line> lines, Dialect dialect) {
    Sample sample = Sample.of(lines, dialect.splitter, Limits.SAMPLE_RECORDS);
    List<String> third = sample.values(2);
    boolean signs = !third.isEmpty() && Set.of("1", "+1", "-1").containsAll(third);
    boolean counts = weights.equals("positive") && !Set.of("1").containsAll(third);
    boolean dynamic =
        weights.equals("dynamic") || (signs && (weights.equals("unweighted") || counts));
    dialect.name = "KONECT, " + shape + " " + weights;
    dialect.width = 4;
    dialect.layout.set(dynamic ? Role.OP : Role.WEIGHT, third.isEmpty() && !dynamic ? -1 : 2);
    dialect.layout.set(Role.TIME, sample.values(3).isEmpty() ? -1 : 3);
    dialect.layout.symmetric = shape.equals("sym");
    dialect.layout.bipartite = shape.equals("bip");
  }

  private static boolean dimacs(List<TextSample.Line> all, Dialect dialect) {
    List<TextSample.Line> lines =
        all.stream().filter(line -> !line.text().matches("(?s)c(\\s.*)?")).toList();
    Matcher problem = PROBLEM_LINE.matcher(lines.isEmpty() ? "" : lines.get(0).text());
    if (!problem.matches()) {
      return false;
    }
    dialect.dimacs = true;
    dialect.preambleEnd = lines.get(0).number();
    dialect.announcedRows = Long.parseLong(problem.group(2));
    dialect.width = 6;
    boolean lettered =
        lines.size() > 1
            ? Character.isLetter(lines.get(1).text().charAt(0))
            : Set.of("sp", "edge", "col", "max", "min").contains(problem.group(1));
    dialect.name = lettered ? "DIMACS" : "PACE";
    if (lettered) {
      dialect.layout = Layout.of(Role.SKIPPED, Role.SOURCE, Role.TARGET, Role.WEIGHT);
      // An arc of a minimum-cost problem has its two capacities before its cost.
      dialect.layout.set(Role.WEIGHT, problem.group(1).equals("min") ? 5 : 3);
    }
    dialect.layout.symmetric =
        lines.stream().noneMatch(line -> line.text().startsWith("a"))
            && !Set.of("sp", "max", "min").contains(problem.group(1));
    return true;
  }
}
