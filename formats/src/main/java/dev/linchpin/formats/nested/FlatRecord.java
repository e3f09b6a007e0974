package dev.linchpin.formats.nested;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.text.TextInput;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/**
 * One record as a row, with a path for each value. A value of any format takes the form that it has
 * in JSON, so that an id is the same in all of them. Reused.
 */
public final class FlatRecord {
  /** The field that holds the name of a record's schema, if the options name it. */
  public static final String TYPE_FIELD = "@type";

  /** What a schema says of the values that a row lacks. */
  public enum Absence {
    /** A null is written as such. */
    NULL,
    /** The same, and the schema has the columns' defaults. */
    NULL_OR_DEFAULT,
    /** A null is written as zero, or as an empty text. */
    ZERO
  }

  private static final int MAX_KNOWN_PATHS = 10_000;
  private static final int LONGEST_DECIMAL = 1000;
  private static final String UNREAD = "<not read>";
  private static final byte[] NO_BYTES = {};

  public final Row row = new Row();

  final ConnectSchema schema = new ConnectSchema();

  private FieldPath[] fields = new FieldPath[16];
  private final List<String> listPath;
  private FieldPath root;
  // Paths that the fields were found to start with, and have not differed from since.
  private FieldPath @Nullable [] matched;
  private int knownPaths;
  private boolean typed;
  private String typeName = "";
  private Absence absence = Absence.NULL;

  public FlatRecord() {
    this(List.of());
  }

  FlatRecord(List<String> listPath) {
    this.listPath = listPath;
    root = newPath("", true);
  }

  /** Starts a record of a text format, and returns its top. */
  public FieldPath begin() {
    FieldPath top = beginTyped(NO_BYTES);
    typed = false;
    return top;
  }

  /**
   * Starts a record whose schema gives its types, and returns its top. That is a new path once too
   * many have been made, so that those which a format has kept can be dropped.
   *
   * @param bytes what its texts are cut from; they must not change while it is read
   */
  public FieldPath beginTyped(byte[] bytes) {
    typed = true;
    typeName = "";
    absence = Absence.NULL;
    row.clear(bytes);
    schema.present = false;
    if (knownPaths > MAX_KNOWN_PATHS) {
      root = newPath("", true);
      knownPaths = 0;
    }
    return root;
  }

  /** Says what the schema calls the record, without a namespace, and how it has nulls. */
  public void describe(String name, Absence its) {
    typeName = name;
    absence = its;
  }

  /**
   * The path of a value in a parent; a container's differs from a plain value's. All values of an
   * {@linkplain FieldPath#expanded expanded} parent have one path.
   */
  public FieldPath child(FieldPath parent, String name, boolean container) {
    return named(parent, parent.expanded ? FieldPath.EACH : name, container);
  }

  public void addType(String name) throws BadRecord {
    at(named(root, TYPE_FIELD, false)).addText(name);
  }

  /** Appends the columns that the file's folders name, but for those that the record has itself. */
  void addPartitions(Map<String, String> columns) throws BadRecord {
    for (Map.Entry<String, String> column : columns.entrySet()) {
      FieldPath field = named(root, column.getKey(), false);
      if (ArrayUtils.lastIndexOf(fields, field, row.size() - 1) < 0) {
        field.ofFolder = true;
        at(field).addText(column.getValue());
      }
    }
  }

  public void addBoolean(FieldPath field, boolean value) throws BadRecord {
    at(field).addUnusable(Boolean.toString(value));
  }

  /** Appends 64 bits that have no sign. */
  public void addUnsigned(FieldPath field, long bits) throws BadRecord {
    if (bits >= 0) {
      at(field).addNumber(bits);
    } else {
      at(field).addText(Long.toUnsignedString(bits));
    }
  }

  /** Appends a number. A whole one is an id, as data frames make floats of ids beside a null. */
  public void addDouble(FieldPath field, double number) throws BadRecord {
    if (number == Math.rint(number) && Math.abs(number) < 0x1p53) {
      at(field).addNumber((long) number);
    } else {
      at(field).addReal(number);
    }
  }

  /** Appends the decimal that a float is printed as, so that 0.9 is not less than 0.9. */
  public void addFloat(FieldPath field, float number) throws BadRecord {
    if (number == Math.rint(number) && Math.abs(number) <= 0x1p24) {
      addDouble(field, number);
    } else {
      at(field).addFloat(number);
    }
  }

  /** Appends a decimal. */
  public void addDecimal(FieldPath field, BigInteger unscaled, int scale) throws BadRecord {
    if (Math.abs((long) scale) > LONGEST_DECIMAL || unscaled.bitLength() > 3 * LONGEST_DECIMAL) {
      at(field).addUnusable("<a decimal of too many digits>");
    } else {
      at(field).addText(new BigDecimal(unscaled, scale).stripTrailingZeros().toPlainString());
    }
  }

  /** Appends a decimal whose unscaled value is in big-endian bytes. */
  public void addDecimal(FieldPath field, byte[] bytes, int from, int to, int scale)
      throws BadRecord {
    addDecimal(field, from == to ? BigInteger.ZERO : new BigInteger(bytes, from, to - from), scale);
  }

  /** Appends a text in UTF-8. One that is not valid is a fault only if it is used. */
  public void addText(FieldPath field, byte[] bytes, int from, int to) throws BadRecord {
    if (isUtf8(bytes, from, to)) {
      at(field).addPart(bytes, from, to);
    } else {
      at(field).addUnusable("<invalid UTF-8>");
    }
  }

  /** Appends bytes: as text if they are printable UTF-8, and otherwise in hex. */
  public void addBinary(FieldPath field, byte[] bytes, int from, int to) throws BadRecord {
    if (field.path.endsWith(".value")
        && row.size() > 0
        && fields[row.size() - 1].path.endsWith(".scale")) {
      // Debezium's decimal of any scale, which is then decoded as it is from JSON.
      at(field).addText(Base64.getEncoder().encodeToString(Arrays.copyOfRange(bytes, from, to)));
      return;
    }
    String text = new String(bytes, from, to - from, UTF_8);
    boolean printable = isUtf8(bytes, from, to) && text.chars().noneMatch(Character::isISOControl);
    at(field).addText(printable ? text : "0x" + HexFormat.of().formatHex(bytes, from, to));
  }

  /** Appends a list, or else an object or a map. Its values follow. */
  public void addContainer(FieldPath field, boolean isList) throws BadRecord {
    at(field).addUnusable(isList ? "[...]" : "{...}");
  }

  /** Appends a field of a columnar file that is not read, for its name alone. */
  public void addUnread(FieldPath field) throws BadRecord {
    at(field).addUnusable(UNREAD);
  }

  /** The values as one JSON object, with paths for names; a nameless value stands alone. */
  public String toJson() {
    if (row.size() == 1 && fields[0].path.isEmpty()) {
      return row.text(0);
    }
    StringJoiner json = new StringJoiner(",", "{", "}");
    for (int i = 0; i < row.size(); i++) {
      if (!fields[i].container && !row.text(i).equals(UNREAD)) {
        json.add(Excerpts.json(fields[i].path) + ":" + row.json(i));
      }
    }
    return json.toString();
  }

  public String excerpt() {
    return Excerpts.cut(toJson(), Limits.EXCERPT_CHARS);
  }

  /** Whether a schema says what the values are, so that none is a number in disguise. */
  boolean hasSchema() {
    return typed || schema.present;
  }

  /** Whether the record's type has the name that Debezium gives a table's row. */
  boolean isDebeziumRow() {
    return typeName.equals("Value") || schema.isOfDebeziumRow();
  }

  /** Whether {@link #holdsDefault} knows every default. */
  boolean hasDefaults() {
    return absence == Absence.NULL_OR_DEFAULT || schema.present;
  }

  boolean hasZeroForNull() {
    return absence == Absence.ZERO;
  }

  /** Whether the record is one null, as a schema that is a union allows. */
  boolean isNull() {
    return row.size() == 1 && row.isNull(0) && fields[0].path.isEmpty();
  }

  /** Whether the value is the one that the schema gives its field by default. */
  boolean holdsDefault(int column) {
    return typed
        ? row.text(column).equals(fields[column].fallback)
        : schema.present && schema.holdsDefault(row, column, fields[column].path);
  }

  FieldPath field(int column) {
    return fields[column];
  }

  public List<FieldPath> fields() {
    return List.of(Arrays.copyOf(fields, row.size()));
  }

  boolean hasFields(FieldPath[] others) {
    if (others.length != row.size() || others.length > fields.length) {
      return false;
    }
    if (others != matched && Arrays.equals(others, 0, others.length, fields, 0, others.length)) {
      matched = others;
    }
    return others == matched;
  }

  private FieldPath named(FieldPath parent, String name, boolean container) {
    Map<String, FieldPath> known = container ? parent.containers : parent.scalars;
    FieldPath field = known.get(name);
    if (field == null) {
      field = newPath(parent.path.isEmpty() ? name : parent.path + "." + name, container);
      field.element = parent.expanded && name.equals(FieldPath.EACH);
      field.depth = parent.depth + (field.element ? 1 : 0);
      known.put(name, field);
      knownPaths += 1 + field.path.length() / 100;
    }
    return field;
  }

  private FieldPath newPath(String path, boolean container) {
    FieldPath field = new FieldPath(path, container);
    for (int i = listPath.size() - 1; i >= 0 && container; i--) {
      String list = String.join(".", listPath.subList(0, i));
      field.expanded |=
          listPath.get(i).equals(FieldPath.EACH)
              && (path.equalsIgnoreCase(list)
                  || (i > 0 && path.equalsIgnoreCase("payload." + list)));
    }
    return field;
  }

  /** Gives the next value its path, and returns the row to append it to. */
  public Row at(FieldPath field) throws BadRecord {
    int size = row.size();
    if (size == (listPath.isEmpty() ? Limits.FIELDS : Limits.LISTED_VALUES)) {
      throw new BadRecord(listPath.isEmpty() ? Limits.TOO_MANY_FIELDS : Limits.TOO_MANY_VALUES);
    }
    if (size == fields.length) {
      fields = Arrays.copyOf(fields, 2 * size);
    }
    if (!field.equals(fields[size])) {
      fields[size] = field;
      matched = null;
    }
    return row;
  }

  private static boolean isUtf8(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && bytes[at] >= 0) {
      at++;
    }
    return at == to || TextInput.firstInvalid(bytes, at, to, /* isWhole= */ true) < 0;
  }
}
