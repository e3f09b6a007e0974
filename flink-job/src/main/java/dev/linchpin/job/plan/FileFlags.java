package dev.linchpin.job.plan;

import static dev.linchpin.job.plan.FlagValues.choice;
import static dev.linchpin.job.plan.FlagValues.require;

import dev.linchpin.connectors.file.applied.FileRules;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;

/** Reads the flags that say how files are applied. */
final class FileFlags {
  private FileFlags() {}

  static FileRules read(RunFlags flags, Endpoint input, Settings settings) {
    Windowing windowing = settings.windowing();
    if (flags.snapshots) {
      require(input.isPath(), "--snapshots needs a file or a folder as --input");
      require(
          flags.initial == null,
          "--snapshots cannot be combined with --initial: the first snapshot is the initial graph");
      require(!settings.isSharded(), "--snapshots cannot be combined with --shards");
      require(
          windowing.clock() == Windowing.Clock.COUNT,
          "--snapshots cannot be combined with a time as --window, or --clock: each file is one window");
    }
    require(
        flags.snapshots || flags.acceptedSnapshots.isEmpty(),
        "--accept-snapshot needs --snapshots");
    boolean countsRepeats =
        (settings.get(GraphOptions.PARALLEL_EDGES) && !settings.get(GraphOptions.EDGE_IDS))
            || (windowing.ttl() > 0 && windowing.clock() == Windowing.Clock.ARRIVAL);
    return new FileRules(
        choice("--repeated-files", flags.repeatedFiles, FileRules.Choice.values()),
        choice("--changed-input", flags.changedInput, FileRules.Choice.values()),
        countsRepeats,
        flags.snapshots);
  }
}
