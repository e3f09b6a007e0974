package dev.linchpin.formats.parquet;

import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.NestedDecoder;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.row.ColumnNames;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Finds the columns that the options need, from a record that has every field and no value. */
final class ColumnChoice {
  private final FlatRecord record;
  private final Set<String> namesGiven;
  private final List<Map.Entry<String, ParquetField>> values = new ArrayList<>();
  private final List<ParquetField> namedLists = new ArrayList<>();

  private ColumnChoice(FlatRecord record, Set<String> namesGiven) {
    this.record = record;
    this.namesGiven = namesGiven;
  }

  /** At least one, so that the number of rows is not just the footer's word. */
  static Set<ParquetField> of(ParquetField root, NestedDecoder nested, ReadOptions options)
      throws BadRecord {
    ColumnChoice choice = new ColumnChoice(nested.record, options.namesGiven());
    FieldPath top = nested.record.begin();
    for (ParquetField child : root.children) {
      choice.layOut(child, top, child.name, 1);
    }
    Set<String> read = nested.shape().pathsRead();
    Set<ParquetField> chosen = new HashSet<>();
    choice.values.stream()
        .filter(value -> read.contains(value.getKey()))
        .forEach(value -> chosen.add(value.getValue()));
    for (ParquetField list : choice.namedLists) {
      // A name that is wrong must not make the list look empty.
      if (list.values().noneMatch(chosen::contains)) {
        list.values().forEach(chosen::add);
      } else if (list.form == ParquetField.Form.MAP) {
        chosen.add(list.children[0]);
      }
    }
    ParquetFile.DAMAGE.require(root.values().findAny().isPresent(), "it has no column");
    return chosen.isEmpty() ? Set.of(root.values().findFirst().orElseThrow()) : chosen;
  }

  private void layOut(ParquetField field, FieldPath parent, String name, int depth)
      throws BadRecord {
    BadRecord.failFileIf(depth > Limits.DEPTH, Limits.TOO_DEEP);
    FieldPath path = record.child(parent, name, field.form != ParquetField.Form.VALUE);
    record.addUnread(path);
    switch (field.form) {
      case VALUE -> values.add(Map.entry(path.path, field));
      case STRUCT -> {
        for (ParquetField child : field.children) {
          layOut(child, path, child.name, depth + 1);
        }
      }
      case LIST, MAP -> {
        for (String step : path.expanded ? Set.of("*") : stepsAfter(name)) {
          namedLists.add(field);
          layOut(field.children[field.children.length - 1], path, step, depth + 1);
        }
      }
    }
  }

  /** A list or a map is read only if the user names an item of it. */
  private Set<String> stepsAfter(String name) {
    Set<String> found = new TreeSet<>();
    for (String given : namesGiven) {
      List<String> steps = List.of(given.split("\\.", -1));
      for (int i = 0; i + 1 < steps.size(); i++) {
        if (ColumnNames.key(steps.get(i)).equals(ColumnNames.key(name))) {
          found.add(steps.get(i + 1));
        }
      }
    }
    return found;
  }
}
