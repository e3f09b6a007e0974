package dev.linchpin.formats.container;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The columns that a data lake keeps in the names of its folders, as in {@code city=Oslo/}. */
public final class Partitions {
  private static final Pattern FOLDER = Pattern.compile("(?:^|[/!])([\\w% -]+)=([^/]*)(?=/)");
  private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})++");
  private static final Set<String> NULLS = Set.of("__HIVE_DEFAULT_PARTITION__", "NULL");

  private Partitions() {}

  /** Those of the file with this path, outermost first; a null is "". */
  public static Map<String, String> of(String path) {
    Map<String, String> columns = new LinkedHashMap<>();
    for (Matcher folder = FOLDER.matcher(path); folder.find(); ) {
      String value = folder.group(2);
      columns.put(unescape(folder.group(1)), NULLS.contains(value) ? "" : unescape(value));
    }
    return columns;
  }

  static String unescape(String text) {
    return ESCAPES
        .matcher(text)
        .replaceAll(escapes -> Matcher.quoteReplacement(URLDecoder.decode(escapes.group(), UTF_8)));
  }
}
