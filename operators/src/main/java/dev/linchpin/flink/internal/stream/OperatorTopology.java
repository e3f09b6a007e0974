package dev.linchpin.flink.internal.stream;

import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.failure.FlinkVersionCheck;
import dev.linchpin.flink.internal.graph.GraphTopology;
import dev.linchpin.flink.internal.sharding.ShardedTopology;

/** Chooses the keyed operators of a job. */
public final class OperatorTopology {
  /** Saved state is found by its uid, so this never changes. */
  public static final String DEFAULT_UID = "linchpin";

  private OperatorTopology() {}

  /** With shards or without. */
  public static GraphTopology of(Settings settings) {
    FlinkVersionCheck.refuse();
    return settings.isSharded() ? new ShardedTopology(settings) : new GraphTopology(settings);
  }
}
