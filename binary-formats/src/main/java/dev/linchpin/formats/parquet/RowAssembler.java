package dev.linchpin.formats.parquet;

import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.parquet.ParquetField.Form;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Limits;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts a row together from the levels and values of its columns, as the Dremel paper describes. */
final class RowAssembler {
  /** A field, and the cursors of the columns in and below it that are read. */
  private static final class Part {
    final ParquetField field;
    final ColumnCursor[] cursors;
    final Part[] children;

    // The path that it had last, which changes only inside a list or a map.
    @Nullable FieldPath parent;
    @Nullable FieldPath path;
    String name = "";

    Part(ParquetField field, Map<ParquetField, ColumnCursor> all) {
      this.field = field;
      cursors = field.values().map(all::get).filter(Objects::nonNull).toArray(ColumnCursor[]::new);
      children = Stream.of(field.children).map(child -> new Part(child, all)).toArray(Part[]::new);
    }
  }

  private static final byte[] NO_BYTES = {};

  private final Part root;
  private final FlatRecord record;
  private final FlatRecord key = new FlatRecord();
  private long bytes;

  RowAssembler(ParquetField root, Map<ParquetField, ColumnCursor> cursors, FlatRecord record) {
    this.root = new Part(root, cursors);
    this.record = record;
  }

  /** Lays out the row at the cursors, and moves them past it. */
  void layOut() throws IOException, BadRecord {
    bytes = 0;
    layOutChildren(root, record.beginTyped(NO_BYTES));
  }

  private void layOutChildren(Part struct, FieldPath path) throws IOException, BadRecord {
    for (Part child : struct.children) {
      // Nearly every field is a value that is there, and this spares it the recursion.
      ColumnCursor cursor =
          child.field.form == Form.VALUE && child.cursors.length > 0 ? child.cursors[0] : null;
      if (cursor != null && cursor.definition() == child.field.definition) {
        count(cursor.layOut(record, pathOf(child, path, child.field.name)));
      } else {
        layOut(child, path, child.field.name);
      }
    }
  }

  private void layOut(Part part, FieldPath parent, String name) throws IOException, BadRecord {
    FieldPath path = pathOf(part, parent, name);
    Form form = part.field.form;
    if (part.cursors.length == 0) {
      record.addUnread(path);
      if (form == Form.STRUCT) {
        layOutChildren(part, path);
      }
    } else if (part.cursors[0].definition() < part.field.definition) {
      record.addNull(form == Form.VALUE ? path : record.child(parent, name, false));
      skipOne(part);
    } else if (form == Form.VALUE) {
      count(part.cursors[0].layOut(record, path));
    } else if (form == Form.STRUCT) {
      record.addObject(path);
      layOutChildren(part, path);
    } else {
      layOutItems(part, path);
    }
  }

  private void layOutItems(Part part, FieldPath path) throws IOException, BadRecord {
    boolean isList = part.field.form == Form.LIST;
    if (isList) {
      record.addList(path);
    } else {
      record.addObject(path);
    }
    ColumnCursor first = part.cursors[0];
    if (first.definition() == part.field.definition) {
      skipOne(part);
      return;
    }
    int level = part.field.repetition + 1;
    int index = 0;
    do {
      if (isList) {
        layOut(part.children[0], path, Integer.toString(index));
      } else {
        count(first.layOut(key, key.beginTyped(NO_BYTES)));
        layOut(part.children[1], path, Excerpts.cut(key.row().text(0), Limits.ID_BYTES));
      }
    } while (first.repetition() == level && (++index < Limits.ELEMENTS || !isList));
    for (ColumnCursor cursor : part.cursors) {
      while (cursor.repetition() >= level) {
        cursor.skip();
      }
    }
  }

  private void count(int valueBytes) throws BadRecord {
    bytes += valueBytes;
    if (bytes > Limits.RECORD_BYTES) {
      throw new BadRecord(Limits.RECORD_TOO_LONG);
    }
  }

  /** A null or an empty list has one entry in each column below it. */
  private static void skipOne(Part part) throws IOException, BadRecord {
    for (ColumnCursor cursor : part.cursors) {
      cursor.skip();
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private FieldPath pathOf(Part part, FieldPath parent, String name) {
    FieldPath path = part.path;
    if (path == null || part.parent != parent || part.name != name) {
      path = record.child(parent, name, part.field.form != Form.VALUE);
      part.path = path;
      part.parent = parent;
      part.name = name;
    }
    return path;
  }
}
