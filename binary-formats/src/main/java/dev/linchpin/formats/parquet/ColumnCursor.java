package dev.linchpin.formats.parquet;

import static dev.linchpin.formats.parquet.ParquetFile.DAMAGE;

import dev.linchpin.formats.binary.LogicalType;
import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Limits;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.parquet.VersionParser.ParsedVersion;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/** Stands at one entry of a row group's column: its two levels, and a value unless that is null. */
final class ColumnCursor extends PrimitiveConverter {
  private static final String UNEVEN = "a column does not fit the rows";
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final ParsedVersion ANY_WRITER = new ParsedVersion("any", null, null);
  private static final Set<LogicalTypeAnnotation> TEXTS =
      Set.of(
          LogicalTypeAnnotation.stringType(),
          LogicalTypeAnnotation.enumType(),
          LogicalTypeAnnotation.jsonType());

  // The depth to which the entry is not null; -1 at the end.
  int definition;
  // The depth of the list that the entry goes on with; 0 if it starts a row, and at the end.
  int repetition;

  private final ColumnPages pages;
  private final ColumnReader reader;
  private final PrimitiveTypeName physical;
  private final @Nullable LogicalTypeAnnotation logical;
  private final LogicalType meaning;
  private final int definitionOfValues;
  private final boolean isText;
  private final boolean isUnsigned;
  private @Nullable String[] texts = {};
  private long left;
  private long row = -1;

  ColumnCursor(ColumnDescriptor column, ColumnPages pages) throws BadRecord {
    this.pages = pages;
    reader = new ColumnReaderImpl(column, pages, this, ANY_WRITER);
    physical = column.getPrimitiveType().getPrimitiveTypeName();
    logical = column.getPrimitiveType().getLogicalTypeAnnotation();
    Integer scale = logical instanceof DecimalLogicalTypeAnnotation its ? its.getScale() : null;
    meaning =
        new LogicalType(unitOf(logical), scale, LogicalTypeAnnotation.uuidType().equals(logical));
    definitionOfValues = column.getMaxDefinitionLevel();
    isText = logical != null && TEXTS.contains(logical);
    isUnsigned = logical instanceof IntLogicalTypeAnnotation whole && !whole.isSigned();
    left = pages.getTotalValueCount();
    readLevels();
    DAMAGE.require(row == 0, UNEVEN);
  }

  @Override
  public boolean hasDictionarySupport() {
    return true;
  }

  @Override
  public void setDictionary(Dictionary dictionary) {
    texts = new String[dictionary.getMaxId() + 1];
  }

  /** Appends the value and moves on. Returns its length, if it has one. */
  int layOut(FlatRecord record, FieldPath path) throws BadRecord {
    DAMAGE.require(definition == definitionOfValues, UNEVEN);
    int length = 0;
    switch (physical) {
      case BOOLEAN -> record.addBoolean(path, reader.getBoolean());
      case INT32 -> addWhole(record, path, reader.getInteger() & (isUnsigned ? 0xffff_ffffL : -1));
      case INT64 -> addWhole(record, path, reader.getLong());
      case FLOAT -> record.addFloat(path, reader.getFloat());
      case DOUBLE -> record.addDouble(path, reader.getDouble());
      case INT96 -> {
        // Spark's usual timestamp: the nanoseconds of the day, and then its Julian number.
        ByteBuffer bytes = reader.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        long micros = bytes.getLong() / 1000;
        micros += (bytes.getInt() - JULIAN_DAY_OF_1970) * TimeUnit.DAYS.toMicros(1);
        record.at(path).addTime(micros, TimeUnit.MICROSECONDS);
      }
      case BINARY, FIXED_LEN_BYTE_ARRAY ->
          length = isText && pages.hasIds ? addEntry(record, path) : addBytes(record, path);
    }
    advance();
    return length;
  }

  void skip() throws BadRecord {
    if (definition == definitionOfValues) {
      reader.skip();
    }
    advance();
  }

  /** Moves past all before this row of the group, where the column must end if that is its last. */
  void skipToRow(long next, boolean isLast) throws BadRecord {
    while (row < next) {
      skip();
    }
    DAMAGE.require(row == next && (left == 0) == isLast, UNEVEN);
  }

  private void advance() throws BadRecord {
    DAMAGE.require(left-- > 0, UNEVEN);
    reader.consume();
    readLevels();
  }

  private void readLevels() {
    definition = left == 0 ? -1 : reader.getCurrentDefinitionLevel();
    repetition = reader.getCurrentRepetitionLevel();
    row += repetition == 0 ? 1 : 0;
  }

  private static @Nullable TimeUnit unitOf(@Nullable LogicalTypeAnnotation logical) {
    return logical instanceof TimestampLogicalTypeAnnotation time
        ? TimeUnit.valueOf(time.getUnit().name().replaceFirst("S$", "SECONDS"))
        : LogicalTypeAnnotation.dateType().equals(logical) ? TimeUnit.DAYS : null;
  }

  private void addWhole(FlatRecord record, FieldPath path, long value) throws BadRecord {
    if (isUnsigned) {
      record.addUnsigned(path, value);
    } else {
      meaning.addWhole(record, path, value);
    }
  }

  /** An entry of a dictionary becomes text only once. */
  private int addEntry(FlatRecord record, FieldPath path) throws BadRecord {
    int id = reader.getCurrentValueDictionaryID();
    String known = texts[id];
    if (known != null) {
      record.at(path).addText(known);
      return known.length();
    }
    int length = addBytes(record, path);
    int last = record.row.size() - 1;
    texts[id] = record.row.isText(last) ? record.row.text(last) : null;
    return length;
  }

  private int addBytes(FlatRecord record, FieldPath path) throws BadRecord {
    ByteBuffer value = reader.getBinary().toByteBuffer();
    byte[] bytes = value.array();
    int from = value.arrayOffset() + value.position();
    int to = from + value.remaining();
    if (to - from > Limits.RECORD_BYTES) {
      record.at(path).addUnusable("<over 1 MiB>");
    } else if (isText) {
      record.addText(path, bytes, from, to);
    } else if (logical instanceof LogicalTypeAnnotation.Float16LogicalTypeAnnotation) {
      record.at(path).addUnusable("<a 16-bit float>");
    } else {
      meaning.addBytes(record, path, bytes, from, to);
    }
    return to - from;
  }
}
