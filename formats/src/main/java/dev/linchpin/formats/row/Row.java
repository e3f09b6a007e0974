package dev.linchpin.formats.row;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.formats.reading.Excerpts;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The values of one record, by position. Reused, and a value that is a plain number or is never
 * asked for makes no string. A negative position, or one past the end, is an absent value.
 */
public final class Row {
  /** The separator that stands for any run of spaces and tabs. */
  public static final char BLANKS = ' ';

  /** More digits might overflow, and are kept as text. */
  public static final int MAX_DIGITS = 18;

  // The kinds of value. Not an enum: these are stored and tested for every value of every record.
  private static final byte NUMBER = 0;
  private static final byte BYTES = 1;
  private static final byte TEXT = 2;
  // A JSON boolean, object or array.
  private static final byte UNUSABLE = 3;

  private static final byte NULL = 4;
  // The bits of a number that is not whole. It becomes text only if it is asked for as such.
  private static final byte DOUBLE = 6;
  private static final byte FLOAT = 7;
  // A number that keeps its digits as text.
  private static final byte NUMERAL = 8;
  // From a format that says that the value is a time. The place of its unit is added.
  private static final byte TIME = 9;

  private static final List<TimeUnit> UNITS =
      List.of(TimeUnit.MILLISECONDS, TimeUnit.MICROSECONDS, TimeUnit.NANOSECONDS, TimeUnit.DAYS);

  private static final Set<String> ABSENT =
      Set.of("", "NULL", "null", "\\N", "NA", "N/A", "n/a", "None", "NaT");

  private byte[] kinds = new byte[16];

  /** A number's value, or the two offsets of a value in {@link #bytes}. */
  private long[] numbers = new long[16];

  private String[] texts = new String[16];
  private byte[] bytes = new byte[0];
  private int size;

  public void clear() {
    clear(bytes);
  }

  /** Starts a row whose values may be parts of this text in UTF-8. */
  public void clear(byte[] text) {
    size = 0;
    bytes = text;
  }

  /** The number of values, empty ones included. */
  public int size() {
    return size;
  }

  /** Appends a whole number, which as an id stands for its digits. */
  public void addNumber(long number) {
    add(NUMBER, number);
  }

  public void addBytes(int from, int to) {
    add(BYTES, ((long) from << 32) | to);
  }

  /** Appends a text; an empty one is an absent value. */
  public void addText(String text) {
    add(TEXT, text);
  }

  /** Appends a number as the text that it was written in. */
  public void addNumeral(String digits) {
    add(NUMERAL, digits);
  }

  /** Appends a part of a valid text, which may change afterwards unless the row started with it. */
  public void addPart(byte[] text, int from, int to) {
    if (text == bytes) {
      addBytes(from, to);
    } else {
      addText(new String(text, from, to - from, UTF_8));
    }
  }

  public void addNull() {
    add(NULL, "");
  }

  public void addReal(double number) {
    add(DOUBLE, Double.doubleToRawLongBits(number));
  }

  public void addFloat(float number) {
    add(FLOAT, Float.floatToRawIntBits(number));
  }

  /** Appends a time, as so many days, milliseconds, microseconds or nanoseconds since 1970. */
  public void addTime(long count, TimeUnit unit) {
    add((byte) (TIME + UNITS.indexOf(unit)), count);
  }

  public void replace(int index, String text) {
    kinds[index] = TEXT;
    texts[index] = text;
  }

  public void replaceByTime(int index, long count, TimeUnit unit) {
    kinds[index] = (byte) (TIME + UNITS.indexOf(unit));
    numbers[index] = count;
  }

  public void addUnusable(String description) {
    add(UNUSABLE, description);
  }

  public void addCopy(Row other, int index) {
    add(other.kinds[index], other.numbers[index]);
    texts[size - 1] = other.texts[index];
    bytes = other.bytes;
  }

  public void set(List<String> values) {
    clear();
    values.forEach(this::addText);
  }

  /** False unless the quoting is simple. By the CSV library alone, a job takes 40% longer. */
  public boolean split(byte[] line, int from, int to, char separator) {
    clear(line);
    boolean blanks = separator == BLANKS;
    int i = from;
    while (true) {
      while (i < to && isBlank(line[i]) && (blanks || line[i] != separator)) {
        i++;
      }
      if (blanks && i == to) {
        return true;
      }
      if (i < to && line[i] == '"') {
        int close = i + 1;
        while (close < to && line[close] != '"') {
          close++;
        }
        if (close == to || (close + 1 < to && line[close + 1] != separator)) {
          return false;
        }
        addBytes(i + 1, close);
        i = close + 2;
        if (i > to) {
          return true;
        }
        continue;
      }
      int start = i;
      long number = 0;
      for (int digit; i < to && (digit = line[i] - '0') >= 0 && digit <= 9; i++) {
        number = number * 10 + digit;
      }
      int digitsEnd = i;
      while (i < to && line[i] != separator && !(blanks && line[i] == '\t')) {
        i++;
      }
      int end = i;
      while (end > digitsEnd && isBlank(line[end - 1])) {
        end--;
      }
      int length = end - start;
      if (end == digitsEnd
          && length > 0
          && length <= MAX_DIGITS
          && (length == 1 || line[start] != '0')) {
        add(NUMBER, number);
      } else {
        addBytes(start, end);
      }
      if (i++ == to) {
        return true;
      }
    }
  }

  /** Whether the value came as a number; digits that came as text do not count. */
  public boolean isNumber(int index) {
    return is(index, NUMBER);
  }

  /** True only if the value is known to be valid Unicode. */
  boolean isWellFormed(int index) {
    return is(index, BYTES);
  }

  public boolean isUnusable(int index) {
    return is(index, UNUSABLE);
  }

  public boolean isText(int index) {
    return is(index, TEXT) || isWellFormed(index);
  }

  boolean isBoolean(int index) {
    return isUnusable(index) && Character.isLetter(texts[index].charAt(0));
  }

  public boolean isTime(int index) {
    return index >= 0 && index < size && kinds[index] >= TIME;
  }

  /** A time as epoch milliseconds. Databases write "infinity" as the largest number they have. */
  public long millis(int index) {
    TimeUnit unit = UNITS.get(kinds[index] - TIME);
    long perMilli = unit.convert(1, TimeUnit.MILLISECONDS);
    long count = numbers[index];
    if (count == Long.MAX_VALUE) {
      return TimeParser.NEVER;
    }
    return Math.min(
        TimeParser.NEVER, perMilli > 1 ? Math.floorDiv(count, perMilli) : unit.toMillis(count));
  }

  /** The value if it came as a double, and otherwise NaN. */
  double real(int index) {
    return is(index, DOUBLE) ? Double.longBitsToDouble(numbers[index]) : Double.NaN;
  }

  public boolean isNull(int index) {
    return is(index, NULL);
  }

  /** Whether the value is empty, or one of the words that exports write for a null. */
  boolean isAbsent(int index) {
    boolean numeric =
        index >= 0 && index < size && (kinds[index] == NUMBER || kinds[index] >= DOUBLE);
    return !numeric && meansAbsent(text(index));
  }

  static boolean meansAbsent(String text) {
    return text.length() <= "NULL".length() && ABSENT.contains(text);
  }

  /** A value of which {@link #isNumber} holds. */
  public long number(int index) {
    return numbers[index];
  }

  /** Whether the value is absent or an empty text. */
  public boolean isEmpty(int index) {
    if (index < 0 || index >= size) {
      return true;
    }
    return is(index, BYTES)
        ? (int) (numbers[index] >>> 32) == (int) numbers[index]
        : is(index, NULL) || (is(index, TEXT) && texts[index].isEmpty());
  }

  /** The value as text; empty if it is absent. */
  public String text(int index) {
    if (index < 0 || index >= size) {
      return "";
    }
    long number = numbers[index];
    return switch (kinds[index]) {
      case NUMBER -> Long.toString(number);
      case DOUBLE -> Double.toString(real(index));
      case FLOAT -> Float.toString(Float.intBitsToFloat((int) number));
      case BYTES -> {
        int start = (int) (number >>> 32);
        yield new String(bytes, start, (int) number - start, UTF_8);
      }
      case TEXT, NUMERAL, UNUSABLE, NULL -> texts[index];
      default -> timeText(index);
    };
  }

  /** The value as JSON has it. */
  public String json(int index) {
    if (isNull(index)) {
      return "null";
    }
    return isNumber(index) || isBoolean(index) ? text(index) : Excerpts.json(text(index));
  }

  /** To the last digit, since a time may be a part of an id. */
  private String timeText(int index) {
    TimeUnit unit = UNITS.get(kinds[index] - TIME);
    long millis = millis(index);
    if (millis < TimeParser.EARLIEST) {
      return "-infinity";
    }
    long perMilli = unit.convert(1, TimeUnit.MILLISECONDS);
    long finer = perMilli > 1 ? unit.toNanos(Math.floorMod(numbers[index], perMilli)) : 0;
    String text = Instant.ofEpochMilli(millis).plusNanos(finer).toString();
    return unit == TimeUnit.DAYS ? text.substring(0, text.indexOf('T')) : text;
  }

  /** Whether the value may be a word, which takes no string to tell. */
  boolean startsWithLetter(int index) {
    return is(index, BYTES)
        ? !isEmpty(index) && (bytes[(int) (numbers[index] >>> 32)] & 0xff) >= 'A'
        : isText(index) && !isEmpty(index) && Character.isLetter(texts[index].charAt(0));
  }

  /** The digits of a float or a double that is too large to hold every whole number; else null. */
  @Nullable String roundedDigits(int index) {
    double value = is(index, FLOAT) ? Float.intBitsToFloat((int) numbers[index]) : real(index);
    return Math.abs(value) >= (is(index, FLOAT) ? 0x1p24 : 0x1p53) && Double.isFinite(value)
        ? new BigDecimal(value).toPlainString()
        : null;
  }

  /** Drops the values past this many, or appends empty ones. */
  public void resize(int count) {
    size = Math.min(size, count);
    while (size < count) {
      addText("");
    }
  }

  /** The number of values up to the last one that is not empty. */
  public int width() {
    int width = size;
    while (width > 0 && isEmpty(width - 1)) {
      width--;
    }
    return width;
  }

  /** The values as text, up to the last that is not empty. */
  public List<String> texts() {
    return IntStream.range(0, width()).mapToObj(this::text).toList();
  }

  private boolean is(int index, byte kind) {
    return index >= 0 && index < size && kinds[index] == kind;
  }

  private void add(byte kind, String text) {
    add(kind, 0);
    texts[size - 1] = text;
  }

  private void add(byte kind, long number) {
    if (size == kinds.length) {
      kinds = Arrays.copyOf(kinds, size * 2);
      numbers = Arrays.copyOf(numbers, size * 2);
      texts = Arrays.copyOf(texts, size * 2);
    }
    kinds[size] = kind;
    numbers[size++] = number;
  }

  private static boolean isBlank(byte b) {
    return b == ' ' || b == '\t';
  }
}
