package dev.linchpin.flink.internal.graph;

import static dev.linchpin.core.internal.spi.batch.CapturedRow.Kind.DELETED;
import static dev.linchpin.core.internal.spi.batch.CapturedRow.Kind.EXPECTED;
import static dev.linchpin.core.internal.spi.batch.CapturedRow.Kind.INSERTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.CapturedRow;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.Inbound.Captured.Entry;
import dev.linchpin.flink.internal.config.OptionWordings;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.WindowSize;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The checks on a captured table's rows, within a message and through restores and shards. */
class CapturedTableTest {
  private static final Options OPTIONS =
      new Options(OptionWordings.FLAGS)
          .with(Settings.WINDOW, WindowSize.count(1000))
          .with(Settings.REORDER_LIMIT, 100L);

  /** A record is an insert, a delete or a question; its row, a or b; its time; its partition. */
  @ParameterizedTest
  @CsvSource({
    "+a10 +b20 -a30, -a30",
    "+a10 +b21 -a30, -a30",
    "+a10 -a30 +b21, +b21",
    "+a10 +b30 -a20, -a20",
    "+a10 -a20 +b31 -b41,",
    "+a10 +b31 -a20,",
    "+a10 -a30 +b20,",
    "+a10 ?a20 -a20 ?a30, ?a30",
    "+a10 ?b20, ?b20"
  })
  void stopsAtTheRecordThatWouldMakeTheGraphWrong(String records, String stop) {
    List<Entry> entries = new ArrayList<>();
    for (String record : records.split(" ", -1)) {
      CapturedRow.Kind kind =
          List.of(INSERTED, DELETED, EXPECTED).get("+-?".indexOf(record.charAt(0)));
      long row = record.charAt(1) == 'a' ? 11 : 12;
      entries.add(
          new Entry(
              new CapturedRow(kind, row, 23 - row, "a fault"),
              record.charAt(2) - '0',
              record.charAt(3) - '0',
              record));
    }
    for (boolean inRuns : List.of(false, true)) {
      int[] starts = {0};
      FailingJob job =
          new FailingJob(
              () -> new Settings(starts[0]++ == 0 ? OPTIONS : OPTIONS.with(Settings.SHARDS, 3)),
              0,
              false,
              Seeds.random());
      List<List<Entry>> runs = inRuns ? entries.stream().map(List::of).toList() : List.of(entries);
      Throwable thrown =
          catchThrowable(
              () -> {
                for (List<Entry> run : runs) {
                  job.run(List.of(new Inbound.Captured("g", run)));
                }
              });
      assertThat(thrown == null ? null : thrown.getMessage())
          .isEqualTo(stop == null ? null : stop + ": a fault");
    }
  }

  @Test
  void deletesAreForgottenOnceTheLimitHasPassed() throws Exception {
    try (Subtask subtask = new Subtask(new Settings(OPTIONS))) {
      subtask.harness.setProcessingTime(1_000_000);
      for (int time = 0; time < 3000; time += 10) {
        List<Entry> entries = new ArrayList<>();
        for (long row = 100L * time + 2; entries.size() < 100; row++) {
          entries.add(new Entry(new CapturedRow(INSERTED, row, -row, ""), time, 0, ""));
          entries.add(new Entry(new CapturedRow(DELETED, row, -row, ""), time, 0, ""));
        }
        subtask.send(new Inbound.Captured("g", entries));
        ChangeColumns change = new ChangeColumns();
        change.append(Op.REMOVE, 1, 2, 1, ChangeColumns.NO_TIME);
        change.order().set(0, time, 0);
        subtask.send(new Inbound.Changes("g", change, false, null));
        subtask.watermark(time);
      }
      // All 15,000 would take over half a megabyte.
      assertThat(subtask.liveStateSize()).isBetween(15_000L, 100_000L);
    }
  }
}
