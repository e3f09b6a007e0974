package dev.linchpin.flink.internal.sharding;

import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.state.ByteOutput;
import dev.linchpin.flink.internal.state.ChecksummedValue;
import dev.linchpin.flink.internal.wire.Fields;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.core.memory.DataInputView;

/**
 * The last slot that any shard of a graph has closed. After the end of one run's input, older
 * changes join that slot, also in a shard that was quiet then. Only a restore lets one shard hear
 * from another, so every subtask gets what all have saved.
 */
final class ClosedSlots {
  private final ListState<byte[]> stored;
  private final Map<String, Long> known = new HashMap<>();
  private final Map<String, Long> toSave = new HashMap<>();

  /** One subtask must be the heir, which saves again what was restored. */
  ClosedSlots(OperatorStateStore store, boolean isHeir) throws Exception {
    stored = store.getUnionListState(ChecksummedValue.list("closed-slots"));
    for (byte[] bytes : stored.get()) {
      Fields.readMap(ChecksummedValue.open(bytes), DataInputView::readLong)
          .forEach((graph, slot) -> known.merge(graph, slot, Math::max));
    }
    if (isHeir) {
      toSave.putAll(known);
    }
  }

  boolean hasAny(String graph) {
    return known.containsKey(graph);
  }

  long of(String graph) {
    return known.getOrDefault(graph, Windowing.INITIAL_SLOT);
  }

  void note(String graph, long slot) {
    toSave.put(graph, known.merge(graph, slot, Math::max));
  }

  void save() throws Exception {
    ByteOutput out = new ByteOutput(64);
    Fields.writeMap(toSave, out, (slot, to) -> to.writeLong(slot));
    stored.update(List.of(ChecksummedValue.seal(out)));
  }
}
