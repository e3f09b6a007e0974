package dev.linchpin.job.run;

import dev.linchpin.connectors.file.applied.FileRules;
import dev.linchpin.core.internal.spi.schema.ResultTable;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.job.plan.Endpoint;
import dev.linchpin.job.plan.RunPlan;
import dev.linchpin.savedstate.StateDir;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The options that a run records in its state folder, and their check against an earlier run's. */
record RecordedOptions(RunPlan plan) {
  private static final String NO_SINK = "-";
  private static final String IGNORED_IDS_HASH = "ignore-ids-hash";

  Map<String, String> toMap() {
    Map<String, String> options = new LinkedHashMap<>(plan.settings.fixed());
    options.putAll(sinks());
    if (plan.input.topic() != null) {
      options.put("topic", plan.input.identity());
      options.putAll(plan.readOptions.rowRules());
      options.put(IGNORED_IDS_HASH, ignoredIdsHash());
    }
    return options;
  }

  /** Fails if this run cannot go on from that state. */
  void requireCompatible(StateDir.Saved saved) {
    plan.settings.requireSameAs(saved.options());
    String topic = saved.options().get("topic");
    if (topic != null && !topic.equals(plan.input.identity())) {
      throw new FatalException(
          "--input must be %s, whose offsets are in the saved state".formatted(topic));
    }
    if (topic != null && plan.fileRules.changed() != FileRules.Choice.SKIP) {
      requireSameRowRules(saved.options());
    }
    // After a kill, the checkpoint may hold output that only the same sinks can commit.
    for (Map.Entry<String, String> sink : sinks().entrySet()) {
      String before = saved.options().getOrDefault(sink.getKey(), sink.getValue());
      if (!saved.stoppedCleanly() && !before.equals(NO_SINK) && !before.equals(sink.getValue())) {
        throw new FatalException(
            "--%s must be %s, since the last run was cut short while writing there"
                .formatted(sink.getKey(), before));
      }
    }
  }

  /** A file can be read again to see if the change matters, but a topic's records cannot. */
  private void requireSameRowRules(Map<String, String> saved) {
    String ignored = ignoredIdsHash();
    for (Map.Entry<String, String> rule : plan.readOptions.rowRules().entrySet()) {
      String before = saved.getOrDefault(rule.getKey(), "");
      boolean differsUnseen =
          rule.getKey().equals("ignore-ids")
              && !saved.getOrDefault(IGNORED_IDS_HASH, ignored).equals(ignored);
      if (!before.equals(rule.getValue()) || differsUnseen) {
        throw new FatalException(
            ("--%s was %s for the records in the saved state; for the exact graph, read the topic"
                    + " into a new --state-dir; or give --changed-input skip to use the new rule from here on")
                .formatted(rule.getKey(), before.isEmpty() ? "not given" : Excerpts.quote(before)));
      }
    }
  }

  /** The recorded list is cut short. */
  private String ignoredIdsHash() {
    return Integer.toHexString(plan.readOptions.ignoredIds.hashCode());
  }

  private Map<String, String> sinks() {
    Map<String, String> sinks = new LinkedHashMap<>();
    sinks.put("output", plan.output.identity());
    sinks.put("rejects", identity(plan.rejects));
    for (ResultTable table : plan.settings.tables()) {
      sinks.put("table " + table.name(), identity(plan.tables.get(table.name())));
    }
    return sinks;
  }

  private static String identity(@Nullable Endpoint sink) {
    return sink == null ? NO_SINK : sink.identity();
  }
}
