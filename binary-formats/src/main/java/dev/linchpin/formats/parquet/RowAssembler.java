package dev.linchpin.formats.parquet;

import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.parquet.ParquetField.Form;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Limits;

/** Puts a row together from the levels and values of its columns, as the Dremel paper describes. */
final class RowAssembler {
  private static final byte[] NO_BYTES = {};

  private final FlatRecord record;
  private final FlatRecord key = new FlatRecord();
  private long bytes;

  RowAssembler(FlatRecord record) {
    this.record = record;
  }

  void layOut(ParquetField root) throws BadRecord {
    bytes = 0;
    layOutChildren(root, record.beginTyped(NO_BYTES));
  }

  private void layOutChildren(ParquetField struct, FieldPath path) throws BadRecord {
    for (ParquetField child : struct.children) {
      // Nearly every field is a value that is there, and this spares it the recursion.
      if (child.form == Form.VALUE
          && child.cursors.length > 0
          && child.cursors[0].definition == child.definition) {
        count(child.cursors[0].layOut(record, child.pathIn(record, path, child.name)));
      } else {
        layOut(child, path, child.name);
      }
    }
  }

  private void layOut(ParquetField field, FieldPath parent, String name) throws BadRecord {
    boolean isRead = field.cursors.length > 0;
    boolean isNull = isRead && field.cursors[0].definition < field.definition;
    FieldPath path =
        isNull ? record.child(parent, name, false) : field.pathIn(record, parent, name);
    if (isNull) {
      record.at(path).addNull();
      skipOne(field);
    } else if (field.form == Form.STRUCT) {
      record.addContainer(path, false);
      layOutChildren(field, path);
    } else if (!isRead) {
      record.addUnread(path);
    } else if (field.form == Form.VALUE) {
      count(field.cursors[0].layOut(record, path));
    } else {
      layOutItems(field, path);
    }
  }

  private void layOutItems(ParquetField field, FieldPath path) throws BadRecord {
    boolean isList = field.form == Form.LIST;
    record.addContainer(path, isList);
    ColumnCursor first = field.cursors[0];
    if (first.definition == field.definition) {
      skipOne(field);
      return;
    }
    int level = field.repetition + 1;
    int index = 0;
    do {
      // A list that is read whole may be longer than a record.
      bytes = path.expanded ? 0 : bytes;
      if (isList) {
        layOut(field.children[0], path, Integer.toString(index));
      } else {
        count(first.layOut(key, key.beginTyped(NO_BYTES)));
        layOut(field.children[1], path, Excerpts.cut(key.row.text(0), Limits.ID_BYTES));
      }
    } while (first.repetition == level && (path.hasElement(++index) || !isList));
    for (ColumnCursor cursor : field.cursors) {
      while (cursor.repetition >= level) {
        cursor.skip();
      }
    }
  }

  private void count(int valueBytes) throws BadRecord {
    bytes += valueBytes;
    BadRecord.rejectIf(bytes > Limits.RECORD_BYTES, Limits.RECORD_TOO_LONG);
  }

  /** A null or an empty list has one entry in each column below it. */
  private static void skipOne(ParquetField field) throws BadRecord {
    for (ColumnCursor cursor : field.cursors) {
      cursor.skip();
    }
  }
}
