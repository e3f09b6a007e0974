package dev.linchpin.job.run;

import java.util.List;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Who called the main method. */
public enum JobSubmission {
  /** The JVM. */
  LOCAL,

  /** Flink's command line, or a REST request to a session cluster. Either waits for the answer. */
  CLIENT,

  /** A JobManager in application mode, at each of its starts, with nobody watching. */
  APPLICATION;

  /** Whether Flink has given the main method's thread no environment to use. */
  public static boolean isLocal() {
    return StreamExecutionEnvironment.areExplicitEnvironmentsAllowed();
  }

  /** Of the thread that runs the main method, which has this environment. */
  static JobSubmission of(StreamExecutionEnvironment env) {
    ReadableConfig settings = env.getConfiguration();
    boolean inJobManager = "embedded".equals(settings.get(DeploymentOptions.TARGET));
    // A session's JobManager runs only the jars that were uploaded to this folder.
    boolean isUploaded =
        settings.getOptional(PipelineOptions.JARS).orElse(List.of()).stream()
            .anyMatch(jar -> jar.contains("/flink-web-upload/"));
    return isLocal() ? LOCAL : inJobManager && !isUploaded ? APPLICATION : CLIENT;
  }

  /** Then brokers that are down are waited for, since nobody would start the job again. */
  boolean isUnattended() {
    return this == APPLICATION;
  }

  /** False if the job is sure to have no state. A JobManager may have checkpoints of its own. */
  boolean mayResume(StreamExecutionEnvironment env) {
    return this == APPLICATION
        || env.getConfiguration().getOptional(StateRecoveryOptions.SAVEPOINT_PATH).isPresent();
  }
}
