package dev.linchpin.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;

/** The table that a changelog leaves. It must add no row twice, and retract none that is absent. */
public final class MaterializedTable {
  /** Each row's cells, joined by spaces. */
  public final Set<String> rows = new ConcurrentSkipListSet<>();

  public void accept(Row row) {
    String cells =
        IntStream.range(0, row.getArity())
            .mapToObj(column -> String.valueOf(row.getField(column)))
            .collect(Collectors.joining(" "));
    boolean adds = row.getKind() == RowKind.INSERT || row.getKind() == RowKind.UPDATE_AFTER;
    assertThat(adds ? rows.add(cells) : rows.remove(cells)).as("%s fits the table", row).isTrue();
  }
}
