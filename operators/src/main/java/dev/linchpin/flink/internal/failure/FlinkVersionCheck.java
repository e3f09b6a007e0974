package dev.linchpin.flink.internal.failure;

import org.apache.flink.FlinkVersion;

/** On Flink 1.x a job would fail later, for a method or a class that is missing. */
public final class FlinkVersionCheck {
  private FlinkVersionCheck() {}

  /** Fails if that is where this runs. */
  public static void refuse() {
    String version = FlinkVersion.current().toString();
    if (version.startsWith("1.")) {
      throw new FatalException(
          "Linchpin needs Flink 2.1 or later, and this is %s. Give it a cluster of its own, or run bin/linchpin, which needs none"
              .formatted(version));
    }
  }
}
