package dev.linchpin.report;

/** The order of vertex ids in events: numbers by value, then texts by their UTF-16 code units. */
final class NameOrder {
  private NameOrder() {}

  static int compare(String a, String b) {
    boolean numeric = isNumber(a);
    if (numeric != isNumber(b)) {
      return numeric ? -1 : 1;
    }
    return numeric ? Long.compare(Long.parseLong(a), Long.parseLong(b)) : a.compareTo(b);
  }

  /** Whether {@code Long.toString} gives this text for some number. */
  private static boolean isNumber(String id) {
    int first = id.startsWith("-") ? 1 : 0;
    String limit = first == 1 ? "-9223372036854775808" : "9223372036854775807";
    if (id.length() == first || id.length() > limit.length() || id.charAt(first) == '0') {
      return id.equals("0");
    }
    for (int i = first; i < id.length(); i++) {
      if (id.charAt(i) < '0' || id.charAt(i) > '9') {
        return false;
      }
    }
    return id.length() < limit.length() || id.compareTo(limit) <= 0;
  }
}
