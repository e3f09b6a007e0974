package dev.linchpin.formats.parquet;

import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.NestedDecoder;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.row.ColumnNames;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Finds the columns that the options need, from a record that has every field and no value. */
final class ColumnChoice {
  private final FlatRecord record;
  private final Set<String> namesGiven;
  private final Map<String, ParquetField> byPath = new HashMap<>();
  private final Set<ParquetField> chosen = new LinkedHashSet<>();

  private ColumnChoice(FlatRecord record, Set<String> namesGiven) {
    this.record = record;
    this.namesGiven = namesGiven;
  }

  /** At least one, so that the number of rows is not just the footer's word. */
  static Set<ParquetField> of(
      ParquetField root, Map<String, String> partitions, NestedDecoder nested, ReadOptions options)
      throws BadRecord {
    ColumnChoice choice = new ColumnChoice(nested.record(), options.namesGiven());
    FieldPath top = nested.record().begin();
    for (ParquetField child : root.children) {
      choice.layOut(child, top, child.name);
    }
    nested.record().addPartitions(partitions);
    Set<String> read = nested.shape().pathsRead();
    choice.byPath.forEach(
        (path, field) -> {
          if (read.contains(path)) {
            choice.chosen.add(field);
          }
        });
    if (choice.chosen.isEmpty()) {
      choice.chosen.add(
          root.values().findFirst().orElseThrow(() -> ParquetFile.damaged("it has no column")));
    }
    return choice.chosen;
  }

  private void layOut(ParquetField field, FieldPath parent, String name) throws BadRecord {
    FieldPath path = record.child(parent, name, field.form != ParquetField.Form.VALUE);
    record.addUnread(path);
    switch (field.form) {
      case VALUE -> byPath.putIfAbsent(path.path(), field);
      case STRUCT -> {
        for (ParquetField child : field.children) {
          layOut(child, path, child.name);
        }
      }
      case LIST, MAP -> {
        for (String key : keysNamedAfter(name)) {
          field.values().forEach(chosen::add);
          layOut(field.children[field.children.length - 1], path, key);
        }
      }
    }
  }

  /** A list or a map is read only if the user names an item of it. */
  private Set<String> keysNamedAfter(String name) {
    Set<String> keys = new TreeSet<>();
    for (String given : namesGiven) {
      List<String> steps = List.of(given.split("\\.", -1));
      for (int i = 0; i + 1 < steps.size(); i++) {
        if (ColumnNames.key(steps.get(i)).equals(ColumnNames.key(name))) {
          keys.add(steps.get(i + 1));
        }
      }
    }
    return keys;
  }
}
