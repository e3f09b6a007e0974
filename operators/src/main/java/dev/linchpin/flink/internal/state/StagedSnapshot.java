package dev.linchpin.flink.internal.state;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The rows of a file that lists all edges of a graph, while they wait for its end. */
public final class StagedSnapshot {
  // Far above the pages of the open windows, which share the series.
  private static final long FIRST_PAGE = 1L << 48;

  /** Whether any row names a vertex alone. */
  public boolean listsVertices;

  /** Whether it goes into an empty graph, and is more than one window can hold. */
  public boolean isLargeLoad;

  private final GraphPages store;
  private @Nullable OpenWindows rows;

  StagedSnapshot(GraphPages store) {
    this.store = store;
  }

  /** The rows, in numbered buckets. They spill as the changes of open windows do. */
  public OpenWindows buckets() {
    if (rows == null) {
      rows = new OpenWindows(store, FIRST_PAGE);
    }
    return rows;
  }

  /** Forgets them. */
  public void clear() {
    if (rows != null) {
      rows.clear();
      rows = null;
      listsVertices = false;
    }
  }

  long heapBytes() {
    return rows == null ? 0 : rows.heapBytes();
  }

  void save(ByteOutput header) throws IOException {
    header.writeBoolean(rows != null);
    if (rows != null) {
      header.writeBoolean(listsVertices);
      header.writeBoolean(isLargeLoad);
      rows.save(header);
    }
  }

  void restore(ByteInput header) throws IOException {
    if (header.readBoolean()) {
      listsVertices = header.readBoolean();
      isLargeLoad = header.readBoolean();
      buckets().restore(header);
    }
  }
}
