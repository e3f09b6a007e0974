package dev.linchpin.flink.internal.operator;

import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.Origins;
import dev.linchpin.flink.internal.config.LatePolicy;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.json.ChangeText;
import java.util.function.Consumer;

/** What becomes of late changes, and of the records that were no changes. */
record Admission(Settings settings, Meters meters, Consumer<LinchpinEvent.Rejected> reject) {
  /** Whether a late change joins the open window; if not, it is rejected. */
  boolean admitLate(Inbound.Changes chunk, int row) {
    meters.add(Total.LATE, 1);
    if (settings.get(Settings.LATE) == LatePolicy.APPLY) {
      return true;
    }
    Origins origins = chunk.origins();
    reject.accept(
        new LinchpinEvent.Rejected(
            chunk.graph(),
            "late",
            origins == null ? "the stream of changes" : origins.location(row),
            ChangeText.of(chunk.graph(), chunk.columns(), row)));
    return false;
  }

  /** Takes a source's rejection, or one of its counts. */
  void note(Inbound message) {
    if (message instanceof Inbound.Rejection bad) {
      reject.accept(
          new LinchpinEvent.Rejected(bad.graph(), bad.reason(), bad.location(), bad.record()));
    } else if (message instanceof Inbound.Skipped skipped) {
      meters.add(Total.TOMBSTONES, skipped.count());
    } else {
      meters.add(Total.SKIPPED, ((Inbound.Filtered) message).count());
    }
  }
}
