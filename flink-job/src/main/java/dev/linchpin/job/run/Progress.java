package dev.linchpin.job.run;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.flink.internal.window.JobCounter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** The job's totals, as a progress line on a terminal and as a summary at the end. */
final class Progress {
  private static final double QUIET_SECONDS = 2;

  private final long began = System.nanoTime();
  private final boolean visible;
  private Map<String, Object> totals = Map.of();

  /** Events that scroll by on the same terminal show progress enough. */
  Progress(boolean eventsOnConsole) {
    visible = isTerminal("stderr") && !(eventsOnConsole && isTerminal("stdout"));
  }

  /** A job that is restarting reports no totals, and the last ones stand. */
  void update(Map<String, Object> accumulators) {
    totals = accumulators.isEmpty() ? totals : accumulators;
    if (visible && seconds() > QUIET_SECONDS) {
      Diagnostics.progress(counts() + String.format(Locale.ROOT, ", %.0f s", seconds()));
    }
  }

  /** Until the job reports it again. */
  void forget(JobCounter total) {
    totals = new HashMap<>(totals);
    totals.remove(total.accumulator());
  }

  long get(JobCounter total) {
    return totals.get(total.accumulator()) instanceof Long count ? count : 0;
  }

  String summary() {
    return counts()
        + optional(JobCounter.LATE, "late")
        + optional(JobCounter.OVERRULED, "overruled")
        + optional(JobCounter.ANSWERS, "answered")
        + skipped(JobCounter.SKIPPED, "row")
        + skipped(JobCounter.TOMBSTONES, "tombstone")
        + String.format(Locale.ROOT, " in %.1f s", seconds());
  }

  private String counts() {
    return String.join(
            ", ",
            count(JobCounter.CHANGES, "change"),
            count(JobCounter.WINDOWS, "window"),
            count(JobCounter.EVENTS, "event"))
        + optional(JobCounter.REJECTIONS, "rejected");
  }

  private String count(JobCounter total, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", get(total), noun, get(total) == 1 ? "" : "s");
  }

  private String optional(JobCounter total, String word) {
    return get(total) == 0 ? "" : String.format(Locale.ROOT, ", %,d %s", get(total), word);
  }

  private String skipped(JobCounter total, String noun) {
    return get(total) == 0 ? "" : ", " + count(total, noun) + " skipped";
  }

  private double seconds() {
    return (double) (System.nanoTime() - began) / 1e9;
  }

  /**
   * Java cannot tell for one stream alone. The launcher can, and on Linux the device's name does.
   */
  private static boolean isTerminal(String stream) {
    try {
      return Boolean.getBoolean("linchpin.terminal." + stream)
          || Path.of("/dev", stream).toRealPath().toString().matches("/dev/(pts/|tty).*");
    } catch (IOException e) {
      return false;
    }
  }
}
