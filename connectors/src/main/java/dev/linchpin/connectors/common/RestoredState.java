package dev.linchpin.connectors.common;

import dev.linchpin.flink.internal.failure.FatalException;
import java.io.Serializable;
import org.apache.flink.api.connector.sink2.WriterInitContext;

/**
 * The state that a job was submitted from. Its sinks commit each window once only if that is the
 * newest state, which a JobManager without high availability does not know.
 *
 * @param checkpoint its number, or 0 if there is none or only the cluster can read it
 * @param guarded whether to refuse a sink in which a later checkpoint has committed output
 */
public record RestoredState(long checkpoint, boolean guarded) implements Serializable {
  /** False once Flink has a newer checkpoint to restore, since it takes the newest. */
  public boolean needsCheck(WriterInitContext context) {
    return guarded && context.getRestoredCheckpointId().orElse(checkpoint) == checkpoint;
  }

  /** For a sink that holds output of a later checkpoint. */
  public FatalException refusal(String sink) {
    String start =
        checkpoint == 0
            ? "an earlier run has committed output there, and this job starts from no state"
            : "output was committed there after checkpoint %d, from which this job starts"
                .formatted(checkpoint);
    return new FatalException(
        "%s: %s, so windows would come twice. Start from the newest checkpoint (high availability does so by itself), write somewhere new, or give --accept-repeated-output %d"
            .formatted(sink, start, checkpoint));
  }
}
