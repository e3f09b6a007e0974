package dev.linchpin.core.internal.change;

import dev.linchpin.core.internal.util.BinaryReader;
import dev.linchpin.core.internal.util.BinaryWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Vertex ids by position. An id that is the canonical decimal form of a {@code long} is held as
 * that number, so numeric input never makes a string.
 */
public final class IdColumn {
  private long[] numbers = new long[0];
  private @Nullable String @Nullable [] texts;

  /** Whether {@code Long.toString} gives exactly this text for some number. */
  public static boolean isNumber(String id) {
    int length = id.length();
    int first = length > 0 && id.charAt(0) == '-' ? 1 : 0;
    int digits = length - first;
    if (digits == 0 || digits > 19 || (id.charAt(first) == '0' && length > 1)) {
      return false;
    }
    for (int i = first; i < length; i++) {
      char c = id.charAt(i);
      if (c < '0' || c > '9') {
        return false;
      }
    }
    return digits < 19
        || id.compareTo(first == 0 ? "9223372036854775807" : "-9223372036854775808") <= 0;
  }

  /** The id's text, or null if it is a number. */
  public @Nullable String text(int index) {
    return texts == null ? null : texts[index];
  }

  /** The id's number, if it has no text. */
  public long number(int index) {
    return numbers[index];
  }

  /** The id as users see it. */
  public String name(int index) {
    String text = text(index);
    return text == null ? Long.toString(numbers[index]) : text;
  }

  /** False if no id here has ever been text. */
  public boolean hasTexts() {
    return texts != null;
  }

  /** Sets an id that is a number. */
  public void set(int index, long number) {
    numbers[index] = number;
    if (texts != null) {
      texts[index] = null;
    }
  }

  void set(int index, String id) {
    if (isNumber(id)) {
      set(index, Long.parseLong(id));
    } else {
      setText(index, id);
    }
  }

  /** Sets an id to one of another column. */
  public void copy(int index, IdColumn from, int fromIndex) {
    String text = from.text(fromIndex);
    if (text == null) {
      set(index, from.numbers[fromIndex]);
    } else {
      setText(index, text);
    }
  }

  /** Neither column may have texts. */
  void copyNumbers(int index, IdColumn from, int fromIndex, int count) {
    System.arraycopy(from.numbers, fromIndex, numbers, index, count);
  }

  /** Makes room for exactly so many ids. */
  public void resize(int capacity) {
    numbers = Arrays.copyOf(numbers, capacity);
    if (texts != null) {
      texts = Arrays.copyOf(texts, capacity);
    }
  }

  /** Writes an id of a column that has texts, or else the bare number. */
  public void write(int index, boolean tagged, BinaryWriter out) {
    String text = text(index);
    if (tagged) {
      out.writeByte(text == null ? 0 : 1);
    }
    if (text == null) {
      out.writeSigned(numbers[index]);
    } else {
      out.writeText(text);
    }
  }

  /** Reads what {@link #write} wrote. */
  public void read(int index, boolean tagged, BinaryReader in) {
    if (tagged && in.readByte() != 0) {
      setText(index, in.readText());
    } else {
      set(index, in.readSigned());
    }
  }

  private void setText(int index, String text) {
    if (texts == null) {
      texts = new String[numbers.length];
    }
    texts[index] = text;
  }
}
