package dev.linchpin.connectors.kafka.sink;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gathers the offsets of a transaction's records, as the producer's thread reports them. */
final class TransactionOffsets {
  /** Consecutive offsets of one partition, the end excluded. */
  record Run(int partition, long from, long to) {}

  private final Map<Integer, List<Run>> runs = new HashMap<>();
  private int partition;
  private long from;
  private long to;
  private boolean hasUnknown;

  /** A broker gives no offset for a batch that it had already been sent. */
  synchronized void add(int index, long offset) {
    hasUnknown |= offset < 0;
    if (index != partition || offset != to) {
      endRun();
      partition = index;
      from = offset;
    }
    to = offset + 1;
  }

  /** Returns the runs, each partition's together and in order; none if an offset is unknown. */
  synchronized List<Run> take() {
    endRun();
    List<Run> all = hasUnknown ? List.of() : runs.values().stream().flatMap(List::stream).toList();
    runs.clear();
    hasUnknown = false;
    return all;
  }

  private void endRun() {
    if (from < to) {
      List<Run> own = runs.computeIfAbsent(partition, unused -> new ArrayList<>());
      boolean continues = !own.isEmpty() && own.get(own.size() - 1).to == from;
      own.add(new Run(partition, continues ? own.remove(own.size() - 1).from : from, to));
      from = to;
    }
  }
}
