package dev.linchpin.job;

import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.failure.FlinkVersionCheck;
import dev.linchpin.job.cli.Commands;
import dev.linchpin.job.run.ExitStatus;
import dev.linchpin.job.run.JobSubmission;

/** The entry point of both jars. */
public final class Main {
  private Main() {}

  /** Runs a command of {@code linchpin}. */
  public static void main(String[] args) {
    FlinkVersionCheck.refuse();
    int status = Commands.execute(args);
    if (JobSubmission.isLocal()) {
      System.exit(status);
    } else if (status != ExitStatus.DONE && status != ExitStatus.REJECTED) {
      // Flink owns this process, and passes on only an exception: to a REST caller, for one.
      throw new FatalException("linchpin: " + ExitStatus.reason());
    }
  }
}
