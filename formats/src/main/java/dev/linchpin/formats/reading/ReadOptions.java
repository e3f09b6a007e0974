package dev.linchpin.formats.reading;

import dev.linchpin.core.Op;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about an input. Immutable: each {@code with} method returns a copy, or throws
 * {@link IllegalArgumentException} with a message that names the flag.
 */
public final class ReadOptions implements Serializable {
  private static final long serialVersionUID = 1;

  /** How much the job needs the changes' times. */
  public enum Times {
    /** Times are not read, so a bad one rejects nothing. */
    UNUSED,
    /** A change may have a time. */
    OPTIONAL,
    /** Event-time windows: every change needs a time, and {@code until} makes a removal. */
    REQUIRED
  }

  private ArrayList<Role> columns = new ArrayList<>();
  private EnumMap<Role, String> fields = new EnumMap<>(Role.class);
  private TreeMap<String, Op> ops = new TreeMap<>();
  private @Nullable String encoding;
  private @Nullable TimeUnit timeUnit;
  private @Nullable String timeFormat;
  private @Nullable Character separator;
  private boolean directed;
  private Times times = Times.OPTIONAL;

  private ReadOptions() {}

  /** Everything is taken from the input itself; undirected, with optional times. */
  public static ReadOptions defaults() {
    return new ReadOptions();
  }

  /** The columns by position, such as {@code _, source, target}. */
  public ReadOptions withColumns(List<String> words) {
    ReadOptions copy = copy();
    copy.columns = new ArrayList<>();
    for (String word : words) {
      Role role = Role.of(word, "--columns");
      if (role != Role.SKIPPED && copy.columns.contains(role)) {
        throw new IllegalArgumentException("--columns names " + role.word() + " twice");
      }
      copy.columns.add(role);
    }
    if (!words.isEmpty() && !copy.columns.containsAll(List.of(Role.SOURCE, Role.TARGET))) {
      throw new IllegalArgumentException("--columns must name a source and a target");
    }
    return copy;
  }

  /** Header names or JSON paths by meaning; the name {@code _} says that there is no such field. */
  public ReadOptions withFields(Map<String, String> names) {
    ReadOptions copy = copy();
    copy.fields = new EnumMap<>(Role.class);
    names.forEach(
        (word, name) -> {
          Role role = Role.of(word, "--fields");
          if (role == Role.SKIPPED || name.isBlank()) {
            throw new IllegalArgumentException("--fields takes pairs such as source=user_id");
          }
          copy.fields.put(role, name.strip());
        });
    return copy;
  }

  /** Further op words, as {@code linked=add} or the other way round. */
  public ReadOptions withOps(Map<String, String> words) {
    ReadOptions copy = copy();
    copy.ops = new TreeMap<>();
    words.forEach(
        (left, right) -> {
          Op meaning = opNamed(right);
          Op op = meaning != null ? meaning : opNamed(left);
          if (op == null) {
            throw new IllegalArgumentException(
                "--ops: "
                    + Excerpts.quote(right)
                    + " is not one of add, remove, add_vertex, remove_vertex");
          }
          copy.ops.put((meaning != null ? left : right).strip().toLowerCase(Locale.ROOT), op);
        });
    return copy;
  }

  /** The encoding of a text that has no byte-order mark, by any name that Java knows. */
  public ReadOptions withEncoding(String name) {
    ReadOptions copy = copy();
    try {
      copy.encoding = Charset.forName(name).name();
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "--encoding: " + Excerpts.quote(name) + " is not a known encoding", e);
    }
    return copy;
  }

  /** A table's separator: one character, {@code tab}, or {@code space} for runs of blanks. */
  public ReadOptions withSeparator(String name) {
    String text =
        switch (name.toLowerCase(Locale.ROOT)) {
          case "tab", "\\t" -> "\t";
          case "space", "spaces" -> " ";
          case "comma" -> ",";
          case "semicolon" -> ";";
          case "pipe" -> "|";
          default -> name;
        };
    if (!text.matches("[\\p{ASCII}&&[^\\p{Alnum}\"#\\r\\n]]")) {
      throw new IllegalArgumentException(
          "--separator takes tab, space or one ASCII punctuation mark other than \" and #");
    }
    ReadOptions copy = copy();
    copy.separator = text.charAt(0);
    return copy;
  }

  /** The unit of numeric times: {@code s}, {@code ms}, {@code us} or {@code ns}. */
  public ReadOptions withTimeUnit(String unit) {
    ReadOptions copy = copy();
    copy.timeUnit =
        switch (unit.toLowerCase(Locale.ROOT)) {
          case "s", "seconds" -> TimeUnit.SECONDS;
          case "ms", "millis", "milliseconds" -> TimeUnit.MILLISECONDS;
          case "us", "micros", "microseconds" -> TimeUnit.MICROSECONDS;
          case "ns", "nanos", "nanoseconds" -> TimeUnit.NANOSECONDS;
          default ->
              throw new IllegalArgumentException(
                  "--time-unit: " + Excerpts.quote(unit) + " is not one of s, ms, us, ns");
        };
    return copy;
  }

  /** A {@link DateTimeFormatter} pattern, such as {@code dd/MM/yyyy HH:mm}. */
  public ReadOptions withTimeFormat(String pattern) {
    try {
      var unused = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("--time-format: " + e.getMessage(), e);
    }
    if (pattern.indexOf('%') >= 0 || !pattern.matches(".*[yu].*") || !pattern.matches(".*[dD].*")) {
      throw new IllegalArgumentException(
          "--time-format takes a pattern with a year and a day, such as 'dd/MM/yyyy HH:mm:ss'");
    }
    ReadOptions copy = copy();
    copy.timeFormat = pattern;
    return copy;
  }

  /** In a directed graph, each edge of a file that calls itself symmetric goes both ways. */
  public ReadOptions withDirected(boolean directed) {
    ReadOptions copy = copy();
    copy.directed = directed;
    return copy;
  }

  /** How much the job needs the changes' times. */
  public ReadOptions withTimes(Times times) {
    ReadOptions copy = copy();
    copy.times = times;
    return copy;
  }

  /** The columns by position; empty if they are not given. */
  public List<Role> columns() {
    return columns;
  }

  /** The names or paths that were given, by meaning. */
  public Map<Role, String> fields() {
    return fields;
  }

  /** The further op words, in lower case. */
  public Map<String, Op> ops() {
    return ops;
  }

  /** Null if it is to be detected. */
  public @Nullable Charset encoding() {
    return encoding == null ? null : Charset.forName(encoding);
  }

  /** Null if it is to be told from the numbers' size. */
  public @Nullable TimeUnit timeUnit() {
    return timeUnit;
  }

  /** Null if it is to be detected. */
  public @Nullable String timeFormat() {
    return timeFormat;
  }

  /** Null if it is to be detected. */
  public @Nullable Character separator() {
    return separator;
  }

  /** Whether a symmetric file's edges are to go both ways. */
  public boolean directed() {
    return directed;
  }

  /** How much the job needs the changes' times. */
  public Times times() {
    return times;
  }

  private static @Nullable Op opNamed(String name) {
    for (Op op : Op.values()) {
      if (op.name().equalsIgnoreCase(name.strip())) {
        return op;
      }
    }
    return null;
  }

  private ReadOptions copy() {
    ReadOptions copy = new ReadOptions();
    copy.columns = columns;
    copy.fields = fields;
    copy.ops = ops;
    copy.encoding = encoding;
    copy.timeUnit = timeUnit;
    copy.timeFormat = timeFormat;
    copy.separator = separator;
    copy.directed = directed;
    copy.times = times;
    return copy;
  }
}
