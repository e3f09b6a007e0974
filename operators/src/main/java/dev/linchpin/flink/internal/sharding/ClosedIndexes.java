package dev.linchpin.flink.internal.sharding;

import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.state.ChecksummedValue;
import dev.linchpin.flink.internal.state.StoredForm;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.OperatorStateStore;

/**
 * The last window that any shard of a graph has closed. After the end of one run's input, older
 * changes join that window, also in a shard that was quiet then. Only a restore lets one shard hear
 * from another, so every subtask gets what all have saved.
 */
final class ClosedIndexes {
  private static final StoredForm<Saved> FORM = new StoredForm<>(Saved.class);

  private record Saved(Map<String, Long> byGraph) {}

  private final ListState<byte[]> stored;
  private final Map<String, Long> known = new HashMap<>();
  private final Map<String, Long> toSave = new HashMap<>();

  /** Exactly one subtask must save again what was restored. */
  ClosedIndexes(OperatorStateStore store, boolean keepsRestored) throws Exception {
    stored = store.getUnionListState(ChecksummedValue.list("closed-slots"));
    for (byte[] bytes : stored.get()) {
      FORM.open(bytes).byGraph().forEach((graph, index) -> known.merge(graph, index, Math::max));
    }
    if (keepsRestored) {
      toSave.putAll(known);
    }
  }

  boolean hasAny(String graph) {
    return known.containsKey(graph);
  }

  long of(String graph) {
    return known.getOrDefault(graph, Windowing.INITIAL_INDEX);
  }

  void record(String graph, long index) {
    toSave.put(graph, known.merge(graph, index, Math::max));
  }

  void save() throws Exception {
    stored.update(List.of(FORM.seal(new Saved(toSave))));
  }
}
