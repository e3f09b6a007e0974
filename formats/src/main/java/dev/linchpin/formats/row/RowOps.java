package dev.linchpin.formats.row;

import dev.linchpin.core.Op;
import dev.linchpin.formats.reading.Assumption;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.OpWords.Verb;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.Strings;
import org.jspecify.annotations.Nullable;

/** Tells what a row does: by its op, a label that may be one, or a deletion marker. */
final class RowOps {
  private static final Map<String, Verb> SQL_SERVER =
      Map.of("1", Verb.REMOVE, "2", Verb.ADD, "3", Verb.OLD_ROW, "4", Verb.NEW_ROW);

  private final ReadOptions options;
  private final OpWords words;
  private final RowFilter filter;
  // What the sample has in each column that is left out; null stands for any other value.
  private final Map<String, Set<@Nullable Op>> leftOut = new LinkedHashMap<>();
  private boolean hasSample;
  private boolean labelsAreOps;
  private long oldRowsWaiting;
  private boolean sawUnpairedNewRow;

  RowOps(ReadOptions options, OpWords words, RowFilter filter) {
    this.options = options;
    this.words = words;
    this.filter = filter;
  }

  void learn(Row row, Layout layout) {
    hasSample = true;
    String label = row.text(layout.label);
    labelsAreOps |=
        words.isDistinctive(label)
            || (layout.labelIsOpLike && ofLabel(label, layout) == Verb.REMOVE);
    if (layout.op >= 0 || layout.captured || options.fields.containsKey(Role.OP)) {
      return;
    }
    for (int column = 0; column < Math.min(row.size(), layout.names.size()); column++) {
      String name = layout.name(column);
      Set<@Nullable Op> seen = leftOut.computeIfAbsent(name, unused -> new HashSet<>());
      if (!seen.contains(null) && !row.isEmpty(column) && leftOut.size() < Limits.FIELDS) {
        Op op = words.opOfUnnamed(row.text(column));
        seen.add(
            op == null || name.isEmpty() || layout.uses(column) || options.ignoresColumn(name)
                ? null
                : op);
      }
    }
  }

  /** Whatever its name, a column of nothing but ops would turn removals into adds. */
  void endSample() throws BadRecord {
    for (Map.Entry<String, Set<@Nullable Op>> column : leftOut.entrySet()) {
      if (column.getValue().equals(Set.of(Op.ADD, Op.REMOVE))) {
        String name = column.getKey();
        throw BadRecord.ambiguousColumn(
            name, "the column %q seems to hold ops; give --fields %w", name, "op=" + name);
      }
    }
  }

  /** Whether rows of this layout can say anything but "add". */
  boolean mayRemove(Row row, Layout layout) {
    return layout.op >= 0
        || layout.marker >= 0
        || (layout.label >= 0 && (labelsAreOps || ofLabel(row.text(layout.label), layout) != null));
  }

  /** Null for an unknown word in an op column. An unknown label adds. */
  @Nullable Op ifKnown(Row row, Layout layout) {
    Verb verb = verb(row, layout);
    return verb == null ? null : verb.op;
  }

  Op of(Row row, Layout layout) throws BadRecord {
    Verb verb = verb(row, layout);
    if (verb == null) {
      throw unknown(row.text(layout.op), "");
    }
    if (StatusColumns.isDeleted(row, layout)) {
      return verb.isOfVertex() ? Op.REMOVE_VERTEX : Op.REMOVE;
    }
    if (verb == Verb.UPDATE || verb == Verb.OLD_ROW || verb == Verb.NEW_ROW) {
      checkUpdate(verb, layout.key >= 0 && layout.key < row.size());
    } else if (labelsAreOps && verb == Verb.ADD && row.isEmpty(layout.op)) {
      checkLabel(row.text(layout.label), layout);
    }
    return verb.op;
  }

  private @Nullable Verb verb(Row row, Layout layout) {
    if (!row.isEmpty(layout.op)) {
      String word = row.text(layout.op);
      boolean numbered = layout.name(layout.op).equals("__$operation") && !words.isGiven(word);
      return numbered ? SQL_SERVER.get(word) : words.find(word);
    }
    Verb verb = row.isEmpty(layout.label) ? null : ofLabel(row.text(layout.label), layout);
    return verb != null ? verb : layout.listsVertices ? Verb.ADD_VERTEX : Verb.ADD;
  }

  private @Nullable Verb ofLabel(String word, Layout layout) {
    return labelsAreOps || (layout.labelIsOpLike && !Numbers.isNumeric(word))
        ? words.find(word)
        : words.findWord(word);
  }

  private void checkLabel(String word, Layout layout) throws BadRecord {
    if (!word.isEmpty()
        && ofLabel(word, layout) == null
        && !Strings.CI.equalsAny(word, "directed", "undirected")
        && !filter.fixes(layout, layout.label)) {
      String condition = layout.name(layout.label) + "!=" + word;
      throw unknown(word, "skip such rows with --where " + Excerpts.forShell(condition) + ", ");
    }
  }

  /** A new row is an add if its old row came before it, or if it cannot have had other ends. */
  private void checkUpdate(Verb verb, boolean mayHaveKey) throws BadRecord {
    if (verb == Verb.OLD_ROW) {
      BadRecord.failFileIf(
          sawUnpairedNewRow,
          "an update's old row comes after its new one, and would undo it; sort the old rows first");
      oldRowsWaiting++;
      return;
    }
    // A topic may be read from the middle of a pair.
    if (verb == Verb.NEW_ROW && (oldRowsWaiting-- > 0 || !hasSample)) {
      return;
    }
    oldRowsWaiting = Math.max(0, oldRowsWaiting);
    sawUnpairedNewRow |= verb == Verb.NEW_ROW;
    String reason =
        "an update does not say what its row was, so an old edge may stay; name the table's key with --fields edge=NAME";
    if (!options.hasEdgeIds() && options.parallelEdges) {
      throw BadRecord.ambiguous(reason);
    }
    if (!options.hasEdgeIds() && mayHaveKey && !options.assumes(Assumption.FIXED_ENDS)) {
      throw Assumption.FIXED_ENDS.fault(BadRecord.Scope.AMBIGUOUS, reason);
    }
  }

  /** An unknown number shows that the known ones may mean something else too. */
  private static BadRecord unknown(String word, String otherWay) {
    return new BadRecord(
        Numbers.isNumeric(word) ? BadRecord.Scope.AMBIGUOUS : BadRecord.Scope.RECORD,
        "unknown op %q; give its meaning with --ops, %sor leave the column out with --fields op=_",
        word,
        otherWay);
  }
}
