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

  final String path;
  final boolean container;
  final Map<String, FieldPath> scalars = new HashMap<>(4);
  final Map<String, FieldPath> containers = new HashMap<>(4);
  // In how many lists that are read whole it lies.
  int depth;
  // Whether it is an element of such a list, and not just inside one.
  boolean element;

  boolean expanded;
  // Whether it is the key of a folder that the file lies in.
  boolean ofFolder;
  // The value that a schema gives the field by default.
  @Nullable String fallback;

  FieldPath(String path, boolean container) {
    this.path = path;
    this.container = container;
  }

  /** The names from the record's top down, joined by dots. */
  public String path() {
    return path;
  }

  /** Whether a {@code *} of the options stands for each of this list's or object's values. */
  public boolean isExpanded() {
    return expanded;
  }

  /** Whether this list's element at the index is laid out. */
  public boolean hasElement(int index) {
    return expanded || index < Limits.ELEMENTS;
  }

  /** Whether the path is so long that what lies below it is passed over. */
  public boolean isTooLong() {
    return path.length() >= LONGEST_OPENED;
  }

  /** Notes the default of a table's column, which change capture may give in place of a value. */
  public void defaultsTo(String value) {
    fallback = value;
  }
}
