package dev.linchpin.job.run;

import java.util.List;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Who called the main method. Flink's settings do not tell its ways apart, but the stack does. */
public enum JobSubmission {
  /** The JVM. */
  LOCAL,
  /** Flink's command line. */
  CLIENT,
  /** A session's JobManager, for a REST request that waits for the answer. */
  REST,
  /** A JobManager in application mode, at each of its starts, with nobody watching. */
  APPLICATION;

  /** Of the thread that runs the main method. */
  public static JobSubmission current() {
    List<String> callers =
        StackWalker.getInstance()
            .walk(frames -> frames.map(StackWalker.StackFrame::getClassName).toList());
    if (!has(callers, "org.apache.flink.client.program.PackagedProgram")) {
      return LOCAL;
    }
    if (has(callers, "org.apache.flink.client.deployment.application.DetachedApplicationRunner")) {
      return REST;
    }
    return has(callers, "org.apache.flink.client.deployment.application.") ? APPLICATION : CLIENT;
  }

  /** False if the job is sure to have no state. A JobManager may have checkpoints of its own. */
  boolean mayResume(StreamExecutionEnvironment env) {
    return this == APPLICATION
        || env.getConfiguration().getOptional(StateRecoveryOptions.SAVEPOINT_PATH).isPresent();
  }

  private static boolean has(List<String> callers, String start) {
    return callers.stream().anyMatch(name -> name.startsWith(start));
  }
}
