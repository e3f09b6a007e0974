package dev.linchpin.formats.parquet;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Limits;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;

/** A field of the schema, with Parquet's ways to write a list or a map folded into one. */
final class ParquetField {
  /** What the field is. A list has one child, and a map its key and its value. */
  enum Form {
    VALUE,
    STRUCT,
    LIST,
    MAP
  }

  /** An element of the footer's flat list, with those below it. */
  private record Node(SchemaElement element, List<Node> children, int column) {}

  final SchemaElement element;
  final String name;
  final Form form;
  final ParquetField[] children;

  /** The definition level from which it is not null. An item is there from the next. */
  final int definition;

  /** The number of lists and maps around it. */
  final int repetition;

  /** A value's place in a row group. */
  final int column;

  private ParquetField(
      Node node, Form form, int definition, int repetition, ParquetField... children) {
    element = node.element();
    name = element.getName();
    column = node.column();
    this.form = form;
    this.definition = definition;
    this.repetition = repetition;
    this.children = children;
  }

  static ParquetField rootOf(List<SchemaElement> schema) throws BadRecord {
    if (schema.size() > Limits.FIELDS) {
      throw BadRecord.ofWholeInput(Limits.TOO_MANY_FIELDS);
    }
    Iterator<SchemaElement> elements = schema.iterator();
    Node root = nest(elements, new AtomicInteger(), 0);
    if (elements.hasNext() || root.children().isEmpty()) {
      throw ParquetFile.damaged("its schema is no tree");
    }
    return struct(root, 0, 0);
  }

  /** The values in and below it. */
  Stream<ParquetField> values() {
    return form == Form.VALUE ? Stream.of(this) : Stream.of(children).flatMap(ParquetField::values);
  }

  private static Node nest(Iterator<SchemaElement> elements, AtomicInteger columns, int depth)
      throws BadRecord {
    if (depth > Limits.DEPTH) {
      throw BadRecord.ofWholeInput(Limits.TOO_DEEP);
    }
    if (!elements.hasNext()) {
      throw ParquetFile.damaged("its schema is no tree");
    }
    SchemaElement element = elements.next();
    List<Node> children = new ArrayList<>();
    for (int i = 0; i < element.getNum_children(); i++) {
      children.add(nest(elements, columns, depth + 1));
    }
    boolean isValue = children.isEmpty() && element.isSetType();
    return new Node(element, children, isValue ? columns.getAndIncrement() : -1);
  }

  private static ParquetField of(Node node, int outerDefinition, int repetition) {
    FieldRepetitionType occurs = node.element().getRepetition_type();
    if (occurs == FieldRepetitionType.REPEATED) {
      ParquetField item = single(node, outerDefinition + 1, repetition + 1);
      return new ParquetField(node, Form.LIST, outerDefinition, repetition, item);
    }
    int definition = outerDefinition + (occurs == FieldRepetitionType.OPTIONAL ? 1 : 0);
    return single(node, definition, repetition);
  }

  private static ParquetField single(Node node, int definition, int repetition) {
    if (node.column() >= 0) {
      return new ParquetField(node, Form.VALUE, definition, repetition);
    }
    SchemaElement element = node.element();
    Node items = node.children().size() == 1 ? node.children().get(0) : null;
    if (items == null || items.element().getRepetition_type() != FieldRepetitionType.REPEATED) {
      return struct(node, definition, repetition);
    }
    ConvertedType old = element.getConverted_type();
    boolean typed = element.isSetLogicalType();
    if (old == ConvertedType.LIST || (typed && element.getLogicalType().isSetLIST())) {
      // Older writers have no wrapper around the element.
      boolean wrapped =
          items.children().size() == 1 && !items.element().getName().matches("array|.*_tuple");
      ParquetField item =
          wrapped
              ? of(items.children().get(0), definition + 1, repetition + 1)
              : single(items, definition + 1, repetition + 1);
      return new ParquetField(node, Form.LIST, definition, repetition, item);
    }
    boolean isMap =
        old == ConvertedType.MAP
            || old == ConvertedType.MAP_KEY_VALUE
            || (typed && element.getLogicalType().isSetMAP());
    ParquetField[] entry = struct(items, definition + 1, repetition + 1).children;
    return isMap && entry.length == 2 && entry[0].form == Form.VALUE
        ? new ParquetField(node, Form.MAP, definition, repetition, entry)
        : struct(node, definition, repetition);
  }

  private static ParquetField struct(Node node, int definition, int repetition) {
    return new ParquetField(
        node,
        Form.STRUCT,
        definition,
        repetition,
        node.children().stream()
            .map(child -> of(child, definition, repetition))
            .toArray(ParquetField[]::new));
  }
}
