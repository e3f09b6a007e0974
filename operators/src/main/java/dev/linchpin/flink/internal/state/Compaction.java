package dev.linchpin.flink.internal.state;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.runtime.state.KeyedStateBackend;

/** Takes the earlier values of the graphs' states out of a backend's files, in the background. */
public interface Compaction extends AutoCloseable {
  /** That of the heap backend, whose checkpoints have only the present values. */
  Compaction NONE =
      new Compaction() {
        @Override
        public boolean isDone() {
          return true;
        }

        @Override
        public void await() {}

        @Override
        public void close() {}
      };

  /** Starts one of the headers and the pages, and perhaps of the cold pages, which may be many. */
  static Compaction start(KeyedStateBackend<?> backend, boolean withCold) throws IOException {
    // By name, since a job on the heap backend need not have RocksDB's classes.
    if (!backend.getClass().getSimpleName().equals("RocksDBKeyedStateBackend")) {
      return NONE;
    }
    List<String> states = new ArrayList<>();
    states.add(GraphPages.headerDescriptor().getName());
    states.add(GraphPages.pagesDescriptor().getName());
    if (withCold) {
      states.add(GraphPages.coldDescriptor().getName());
    }
    return new RocksCompaction(backend, states);
  }

  /** Whether it has ended, well or not. */
  boolean isDone();

  /** Waits for its end, and throws what made it fail. */
  void await() throws IOException;

  /** Cancels it, and waits for that. It must be called before the backend is closed. */
  @Override
  void close();
}
