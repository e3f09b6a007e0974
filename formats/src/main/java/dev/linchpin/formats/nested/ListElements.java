package dev.linchpin.formats.nested;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.row.Row;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.function.FailableRunnable;
import org.jspecify.annotations.Nullable;

/** Makes a record of each element that a {@code *} stands for, with the fields around its list. */
final class ListElements {
  private final FlatRecord record;
  private final int deepest;
  private final Row values = new Row();
  private final IntArrayList chosen = new IntArrayList();
  private List<FieldPath> fields = List.of();
  private @Nullable BadRecord firstFault;
  private int faults;

  ListElements(FlatRecord record, List<String> listPath) {
    this.record = record;
    deepest = Collections.frequency(listPath, FieldPath.EACH);
  }

  boolean hasList() {
    return record.fields().stream().anyMatch(field -> field.expanded || field.element);
  }

  /**
   * Lays out each element in turn, in place of the record. A bad one does not keep back the others.
   *
   * @return how many there were
   */
  int forEach(FailableRunnable<BadRecord> action) throws BadRecord {
    fields = record.fields();
    values.clear();
    for (int i = 0; i < fields.size(); i++) {
      values.addCopy(record.row, i);
    }
    chosen.clear();
    firstFault = null;
    faults = 0;
    int count = expand(0, fields.size(), 0, action);
    if (firstFault != null) {
      String reason = "%s (in %s of a list's %s elements; the others count)";
      throw new BadRecord(firstFault.scope, reason, firstFault.reason(), faults, count);
    }
    return count;
  }

  private int expand(int from, int to, int depth, FailableRunnable<BadRecord> action)
      throws BadRecord {
    int outer = chosen.size();
    IntStream.range(from, to).filter(i -> fields.get(i).depth == depth).forEach(chosen::add);
    int count = depth == deepest ? run(action) : 0;
    for (int start = from; start < to; start++) {
      if (startsElement(start, depth + 1)) {
        int end = start + 1;
        while (end < to && fields.get(end).depth > depth && !startsElement(end, depth + 1)) {
          end++;
        }
        count += expand(start, end, depth + 1, action);
      }
    }
    chosen.size(outer);
    return count;
  }

  private boolean startsElement(int column, int depth) {
    return fields.get(column).element && fields.get(column).depth == depth;
  }

  private int run(FailableRunnable<BadRecord> action) throws BadRecord {
    record.row.clear();
    for (int i = 0; i < chosen.size(); i++) {
      record.at(fields.get(chosen.getInt(i))).addCopy(values, chosen.getInt(i));
    }
    try {
      action.run();
    } catch (BadRecord bad) {
      if (bad.endsFile()) {
        throw bad;
      }
      faults++;
      firstFault = firstFault == null || bad.scope == BadRecord.Scope.AMBIGUOUS ? bad : firstFault;
    }
    return 1;
  }
}
