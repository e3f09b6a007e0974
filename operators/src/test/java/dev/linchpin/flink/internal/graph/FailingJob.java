package dev.linchpin.flink.internal.graph;

import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** A job that takes a checkpoint at one in so many steps, and at half of those fails soon after. */
final class FailingJob {
  /** Whether a job with no shards has several subtasks too, which mixes its graphs' events. */
  boolean spreadGraphs;

  private final Supplier<Settings> nextSettings;
  private final int oneInSoMany;
  private final boolean onDisk;
  private final Random random;
  private HarnessedJob.Checkpoint saved;

  FailingJob(Supplier<Settings> nextSettings, int oneInSoMany, boolean onDisk, Random random) {
    this.nextSettings = nextSettings;
    this.oneInSoMany = oneInSoMany;
    this.onDisk = onDisk;
    this.random = random;
  }

  /** Goes on from the last run's state, and returns the committed events. */
  List<LinchpinEvent> run(List<Object> steps) throws Exception {
    List<LinchpinEvent> committed = new ArrayList<>();
    for (int done = 0; done < steps.size(); ) {
      Settings settings = nextSettings.get();
      int parallelism =
          settings.isSharded() || spreadGraphs ? 1 + random.nextInt(onDisk ? 2 : 4) : 1;
      try (HarnessedJob job = new HarnessedJob(settings, parallelism, saved, onDisk, random)) {
        // A source repeats its watermark, and the clock goes on.
        job.sendAll(
            steps.subList(0, done).stream().filter(step -> !(step instanceof Inbound)).toList());
        boolean fails = false;
        for (int at = done; at < steps.size() && !(fails && random.nextInt(3) == 0); at++) {
          job.sendAll(steps.subList(at, at + 1));
          if (at == steps.size() - 1
              || (oneInSoMany > 0 && !fails && random.nextInt(oneInSoMany) == 0)) {
            saved = job.checkpoint();
            committed.addAll(job.events());
            done = at + 1;
            fails = random.nextBoolean();
          }
        }
      }
    }
    return committed;
  }
}
