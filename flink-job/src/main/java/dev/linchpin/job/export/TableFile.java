package dev.linchpin.job.export;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One table in one format. It is whole once it is closed. */
interface TableFile extends Closeable {
  /** Appends a row, which has a cell for each {@link TableColumn}. */
  void write(@Nullable Object[] row) throws IOException;
}
