package dev.linchpin.formats.parquet;

import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** A field of the schema, with Parquet's ways to write a list or a map folded into one. */
final class ParquetField {
  /** What the field is. A list has one child, and a map its key and its value. */
  enum Form {
    VALUE,
    STRUCT,
    LIST,
    MAP
  }

  final String name;
  final Form form;
  final ParquetField[] children;
  // The definition level from which it is not null. An item is there from the next.
  final int definition;
  // The number of lists and maps around it.
  final int repetition;
  // Those of the current row group's columns in and below it that are read.
  ColumnCursor[] cursors = {};

  private final Type type;
  // The path that it had last, which changes only inside a list or a map.
  private @Nullable FieldPath parent;
  private @Nullable FieldPath path;
  private String step = "";

  private ParquetField(
      Type type, Form form, int definition, int repetition, ParquetField... children) {
    this.type = type;
    this.form = form;
    this.definition = definition;
    this.repetition = repetition;
    this.children = children;
    name = type.getName();
  }

  static ParquetField struct(Type type, int definition, int repetition) {
    var children =
        type.asGroupType().getFields().stream().map(its -> of(its, definition, repetition));
    return new ParquetField(
        type, Form.STRUCT, definition, repetition, children.toArray(ParquetField[]::new));
  }

  /** The values in and below it, in the order of the file's columns. */
  Stream<ParquetField> values() {
    return form == Form.VALUE ? Stream.of(this) : Stream.of(children).flatMap(ParquetField::values);
  }

  ColumnDescriptor column() {
    return new ColumnDescriptor(
        new String[] {name}, type.asPrimitiveType(), repetition, definition);
  }

  @SuppressWarnings("ReferenceEquality")
  FieldPath pathIn(FlatRecord record, FieldPath in, String as) {
    if (path == null || parent != in || step != as) {
      path = record.child(in, as, form != Form.VALUE);
      parent = in;
      step = as;
    }
    return path;
  }

  void read(Map<ParquetField, ColumnCursor> all) {
    cursors = values().map(all::get).filter(Objects::nonNull).toArray(ColumnCursor[]::new);
    Stream.of(children).forEach(child -> child.read(all));
  }

  private static ParquetField of(Type type, int definition, int repetition) {
    if (type.isRepetition(Type.Repetition.REPEATED)) {
      ParquetField item = single(type, definition + 1, repetition + 1);
      return new ParquetField(type, Form.LIST, definition, repetition, item);
    }
    int ifNotNull = type.isRepetition(Type.Repetition.OPTIONAL) ? definition + 1 : definition;
    return single(type, ifNotNull, repetition);
  }

  private static ParquetField single(Type type, int definition, int repetition) {
    if (type.isPrimitive()) {
      return new ParquetField(type, Form.VALUE, definition, repetition);
    }
    List<Type> fields = type.asGroupType().getFields();
    LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
    if (logical == null
        || fields.size() != 1
        || !fields.get(0).isRepetition(Type.Repetition.REPEATED)) {
      return struct(type, definition, repetition);
    }
    Type items = fields.get(0);
    ParquetField item = single(items, definition + 1, repetition + 1);
    if (logical.equals(LogicalTypeAnnotation.listType())) {
      // Older writers have no wrapper around the element.
      boolean wrapped =
          item.form == Form.STRUCT
              && item.children.length == 1
              && !items.getName().matches("array|.*_tuple");
      return new ParquetField(
          type, Form.LIST, definition, repetition, wrapped ? item.children[0] : item);
    }
    return item.children.length == 2 && item.children[0].form == Form.VALUE
        ? new ParquetField(type, Form.MAP, definition, repetition, item.children)
        : struct(type, definition, repetition);
  }
}
