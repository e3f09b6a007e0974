package dev.linchpin.job;

import dev.linchpin.flink.internal.failure.Fatal;
import dev.linchpin.job.cli.Commands;
import dev.linchpin.job.run.Cluster;
import dev.linchpin.job.run.Exit;

/** The entry point of both jars. */
public final class Main {
  private Main() {}

  /** Runs a command of {@code linchpin}. */
  public static void main(String[] args) {
    int status = Commands.execute(args);
    if (!Cluster.isSubmitting()) {
      System.exit(status);
    } else if (status != Exit.DONE && status != Exit.REJECTED) {
      // Flink's client owns this process, and turns an exception into its own exit status.
      throw new Fatal("Linchpin did not finish; its message is above");
    }
  }
}
