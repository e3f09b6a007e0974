package dev.linchpin.savedstate;

import dev.linchpin.flink.internal.state.GraphPages;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;

/** A private copy of one operator's keyed state, of all its subtasks. It is empty at first. */
final class KeyedOperator implements AutoCloseable {
  private final List<KeyedPart> parts = new ArrayList<>();
  private final Map<String, KeyedPart> homes = new TreeMap<>();

  /** Copies the state of the operator that has this uid. */
  void copy(CheckpointMetadata metadata, String uid, Path scratch) throws IOException {
    OperatorState operator =
        metadata.getOperatorStates().stream()
            .filter(each -> each.getOperatorUid().equals(Optional.of(uid)))
            .findFirst()
            .orElseThrow(() -> new IOException("it holds no graphs"));
    int keyGroups = operator.getMaxParallelism();
    for (var subtask : operator.getSubtaskStates().entrySet()) {
      KeyedPart part =
          new KeyedPart(
              subtask.getValue().getManagedKeyedState(),
              KeyGroupRangeAssignment.computeKeyGroupRangeForOperatorIndex(
                  keyGroups, operator.getParallelism(), subtask.getKey()),
              keyGroups,
              scratch);
      parts.add(part);
      part.names().forEach(key -> homes.put(key, part));
    }
  }

  /** In order. */
  Collection<String> keys() {
    return homes.keySet();
  }

  /** The state of this key, until the next call. */
  GraphPages select(String key) {
    return Objects.requireNonNull(homes.get(key)).select(key);
  }

  /** Checks up to about so many bytes of each subtask's tables. */
  void verifyTables(long mostBytes) throws IOException {
    for (KeyedPart part : parts) {
      part.verifyTables(mostBytes);
    }
  }

  @Override
  public void close() throws IOException {
    for (KeyedPart part : parts) {
      part.close();
    }
  }
}
