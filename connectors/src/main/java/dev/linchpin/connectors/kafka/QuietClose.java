package dev.linchpin.connectors.kafka;

import org.slf4j.LoggerFactory;

/**
 * The connector's parts throw on closing if a request has failed meanwhile, and Flink shuts the
 * whole TaskManager down when a cancelled task does. What a checkpoint relies on has been flushed.
 */
public final class QuietClose {
  private QuietClose() {}

  /** Closes a part, and lets no failure of that hide the one that ended the task. */
  public static void quietly(AutoCloseable part) {
    try {
      part.close();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (Exception e) {
      LoggerFactory.getLogger(QuietClose.class).warn("A Kafka client failed as it closed", e);
    }
  }
}
