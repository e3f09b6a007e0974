package dev.linchpin.sql;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.testkit.StreamWindow.Change;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;

/** Changelogs of a table with the columns graph, source, target and weight. */
public final class Changelogs {
  private Changelogs() {}

  /**
   * Rows are repeated, reversed and loops. An update changes the ends, the weight, the graph or
   * nothing, and some lose a half, as they do behind a WHERE. A few deletes are of no row.
   */
  public static List<Row> random(Random random, int size, int graphs, boolean loneHalves) {
    int vertices = 5 + random.nextInt(25);
    int mostRows = graphs * vertices * (2 + random.nextInt(3)) / 2;
    List<Row> live = new ArrayList<>();
    List<Row> log = new ArrayList<>();
    while (log.size() < size) {
      Row fresh =
          Row.of(
              "g" + random.nextInt(graphs),
              (long) random.nextInt(vertices) - 2,
              (long) random.nextInt(vertices) - 2,
              random.nextInt(8) / 2.0);
      // Now and then the table runs empty.
      boolean drains = log.size() * 8 / size == 3;
      int choice = random.nextInt(10);
      if (live.isEmpty() || (!drains && random.nextInt(mostRows) >= live.size() / 2)) {
        boolean lone = loneHalves && choice == 0;
        live.add(fresh);
        log.add(as(lone ? RowKind.UPDATE_AFTER : RowKind.INSERT, fresh));
      } else if (choice == 0) {
        log.add(as(RowKind.DELETE, Row.of(fresh.getField(0), 1000L, fresh.getField(2), 1.0)));
      } else if (choice < 6 || drains) {
        boolean lone = loneHalves && choice == 1;
        Row gone = live.remove(random.nextInt(live.size()));
        log.add(as(lone ? RowKind.UPDATE_BEFORE : RowKind.DELETE, gone));
      } else {
        Row before = live.remove(random.nextInt(live.size()));
        Row after = Row.copy(before);
        int field = loneHalves ? random.nextInt(4) : 1 + random.nextInt(3);
        after.setField(field, fresh.getField(field));
        live.add(after);
        log.add(as(RowKind.UPDATE_BEFORE, before));
        log.add(as(RowKind.UPDATE_AFTER, after));
      }
    }
    return log;
  }

  /** The row as the oracle takes it. */
  public static Change changeOf(Row row) {
    boolean adds = row.getKind() == RowKind.INSERT || row.getKind() == RowKind.UPDATE_AFTER;
    return new Change(
        adds ? Op.ADD : Op.REMOVE,
        row.getField(1).toString(),
        row.getField(2).toString(),
        row.<Double>getFieldAs(3),
        ChangeColumns.NO_TIME);
  }

  public static Row as(RowKind kind, Row row) {
    Row copy = Row.copy(row);
    copy.setKind(kind);
    return copy;
  }
}
