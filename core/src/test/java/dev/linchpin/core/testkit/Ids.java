package dev.linchpin.core.testkit;

import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/** The documented order of vertex ids: numbers by value, then text. */
public final class Ids {
  private static final Pattern NUMBER = Pattern.compile("0|-?[1-9][0-9]{0,17}");

  public static final Comparator<String> ORDER =
      (a, b) -> {
        if (isNumber(a) != isNumber(b)) {
          return isNumber(a) ? -1 : 1;
        }
        return isNumber(a) ? Long.compare(Long.parseLong(a), Long.parseLong(b)) : a.compareTo(b);
      };

  /** For lists of two or more ids that differ within their first two. */
  public static final Comparator<List<String>> PAIR_ORDER =
      Comparator.comparing((List<String> pair) -> pair.get(0), ORDER)
          .thenComparing(pair -> pair.get(1), ORDER);

  private Ids() {}

  public static List<String> link(String a, String b) {
    return ORDER.compare(a, b) < 0 ? List.of(a, b) : List.of(b, a);
  }

  private static boolean isNumber(String id) {
    char first = id.charAt(0);
    return first <= '9' && (id.length() == 1 ? first >= '0' : NUMBER.matcher(id).matches());
  }
}
