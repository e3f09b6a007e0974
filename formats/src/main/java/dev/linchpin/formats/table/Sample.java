package dev.linchpin.formats.table;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.text.TextSample;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The start of a file, still unread.
 *
 * @param comments those above the first line of substance
 * @param lines the whole lines of substance
 */
record Sample(List<String> comments, List<TextSample.Line> lines) {

  /** A record that ends on the line {@code last}. */
  record Values(long first, long last, List<String> cells) {
    String cell(int column) {
      return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    int width() {
      return cells.size();
    }
  }

  /** The well-formed records under a separator, without their empty last values. */
  List<Values> split(Splitter splitter, int limit) {
    List<Values> rows = new ArrayList<>();
    Row row = new Row();
    int spanFrom = 0;
    for (int i = 0; i < lines.size() && rows.size() < limit; i++) {
      int last = i;
      try {
        if (!splitter.split(AttributeDicts.without(lines.get(i).text()), row)) {
          boolean closed = i < spanFrom;
          while (!closed && last + 1 < lines.size()) {
            closed = splitter.closes(lines.get(++last).text());
          }
          Stream<String> texts = lines.subList(i, last + 1).stream().map(TextSample.Line::text);
          splitter.splitWhole(texts.collect(Collectors.joining("\n")), row);
        }
      } catch (BadRecord reportedWhenRead) {
        spanFrom = Math.max(spanFrom, last);
        continue;
      }
      if (row.width() > 0) {
        rows.add(new Values(lines.get(i).number(), lines.get(last).number(), row.texts()));
      }
      i = last;
    }
    return rows;
  }

  /** The commonest number of values, two at least if any row has two; the larger wins a tie. */
  static int usualWidth(List<Values> rows) {
    Map<Integer, Long> counts =
        rows.stream()
            .filter(row -> row.width() > 1)
            .collect(Collectors.groupingBy(Values::width, Collectors.counting()));
    return counts.keySet().stream()
        .max(
            Comparator.<Integer, Long>comparing(w -> counts.getOrDefault(w, 0L))
                .thenComparing(w -> w))
        .orElse(1);
  }

  static List<String> column(List<Values> rows, int column) {
    return rows.stream().map(row -> row.cell(column)).filter(cell -> !cell.isEmpty()).toList();
  }
}
