package dev.linchpin.connectors.kafka.sink;

import java.util.HashMap;
import java.util.Map;

/**
 * The transaction that a subtask's writer last wrote to, for its committer to see. Flink makes the
 * two apart, but runs them on one thread, which lives as long as the subtask's attempt.
 */
final class CurrentTransaction {
  private static final ThreadLocal<Map<String, Long>> MARKS = ThreadLocal.withInitial(HashMap::new);

  private CurrentTransaction() {}

  static void set(TopicOutput output, long mark) {
    MARKS.get().put(output.transactionPrefix(), mark);
  }

  /** Whether this attempt has written anything after the transaction with this mark. */
  static boolean isAfter(TopicOutput output, long mark) {
    return MARKS.get().getOrDefault(output.transactionPrefix(), mark) != mark;
  }
}
