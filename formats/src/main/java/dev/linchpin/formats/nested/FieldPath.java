package dev.linchpin.formats.nested;

import dev.linchpin.formats.reading.Limits;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A field's place in a record, such as {@code friend.id}. Paths are shared between records and
 * compared by identity, so that a record of a known shape is recognised without building any name.
 */
public final class FieldPath {
  // The name of every element of a list that is read whole.
  static final String EACH = "*";

  private static final int LONGEST_OPENED = 500;

  /** The names from the record's top down, joined by dots. */
  public final String path;

  /** A column's default in the schema, which change capture may give in place of a value. */
  public @Nullable String fallback;

  final boolean container;
  final Map<String, FieldPath> scalars = new HashMap<>(4);
  final Map<String, FieldPath> containers = new HashMap<>(4);
  // In how many lists that are read whole it lies.
  int depth;
  // Whether it is an element of such a list, and not just inside one.
  boolean element;

  /** Whether a {@code *} of the options stands for each of this list's or object's values. */
  public boolean expanded;

  // Whether it is the key of a folder that the file lies in.
  boolean ofFolder;

  FieldPath(String path, boolean container) {
    this.path = path;
    this.container = container;
  }

  /** Whether this list's element at the index is laid out. */
  public boolean hasElement(int index) {
    return expanded || index < Limits.ELEMENTS;
  }

  /** Whether the path is so long that what lies below it is passed over. */
  public boolean isTooLong() {
    return path.length() >= LONGEST_OPENED;
  }
}
