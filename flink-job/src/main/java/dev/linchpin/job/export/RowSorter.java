package dev.linchpin.job.export;

import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * An external merge sort of a table's rows, cell by cell. Ids are in the order of events: numbers
 * first and by value. Nulls come last.
 */
final class RowSorter {
  private static final int MERGED_AT_ONCE = 128;
  private static final int ROW_BYTES = 24;
  private static final int CELL_BYTES = 28;
  private static final int TEXT_BYTES = 16;

  // The kinds of cell, in their order. A run stores them before each cell.
  private static final int WHOLE = 0;
  private static final int TEXT = 1;
  private static final int DECIMAL = 2;
  private static final int NULL = 3;

  /** Takes rows. */
  @FunctionalInterface
  interface Sink {
    void accept(@Nullable Object[] row) throws IOException;
  }

  @FunctionalInterface
  private interface Source {
    void giveTo(Sink out) throws IOException;
  }

  /** A run that is being read. Each row is its count of cells and those; a zero ends the run. */
  private static final class Cursor {
    final BinaryReader in;
    @Nullable Object[] row = {};

    Cursor(InputStream stream) {
      in = new BinaryReader(stream);
    }

    boolean advance() {
      row = new Object[in.readCount()];
      for (int column = 0; column < row.length; column++) {
        row[column] =
            switch (in.readByte()) {
              case WHOLE -> (Object) in.readSigned();
              case TEXT -> in.readText();
              case DECIMAL -> (Object) in.readDouble();
              default -> null;
            };
      }
      return row.length > 0;
    }
  }

  private final Path folder;
  private final long bufferBytes;
  private final List<@Nullable Object[]> buffer = new ArrayList<>();
  private final Deque<Path> runs = new ArrayDeque<>();
  private long bufferedBytes;

  /** Rows that take more heap than so many bytes go to files in the folder. */
  RowSorter(Path folder, long bufferBytes) {
    this.folder = folder;
    this.bufferBytes = bufferBytes;
  }

  /** Takes the row over. An id that is a number comes back as a {@code Long}. */
  void add(@Nullable Object[] row) throws IOException {
    bufferedBytes += ROW_BYTES + (long) CELL_BYTES * row.length;
    for (int column = 0; column < row.length; column++) {
      if (row[column] instanceof String id) {
        if (IdStore.isNumber(id)) {
          row[column] = Long.valueOf(id);
        } else {
          bufferedBytes += TEXT_BYTES + 2L * id.length();
        }
      }
    }
    buffer.add(row);
    if (bufferedBytes > bufferBytes) {
      writeRun(this::drainBuffer);
    }
  }

  /** Gives all rows in order, and forgets them. */
  void drain(Sink out) throws IOException {
    if (runs.isEmpty()) {
      drainBuffer(out);
      return;
    }
    writeRun(this::drainBuffer);
    while (runs.size() > MERGED_AT_ONCE) {
      writeRun(run -> merge(MERGED_AT_ONCE, run));
    }
    merge(runs.size(), out);
  }

  private void drainBuffer(Sink out) throws IOException {
    buffer.sort(RowSorter::compare);
    for (@Nullable Object[] row : buffer) {
      out.accept(row);
    }
    buffer.clear();
    bufferedBytes = 0;
  }

  private void writeRun(Source rows) throws IOException {
    Path path = Files.createTempFile(folder, "run-", "");
    try (OutputStream file = new BufferedOutputStream(Files.newOutputStream(path))) {
      BinaryWriter run = new BinaryWriter(file);
      rows.giveTo(row -> write(row, run));
      run.writeUnsigned(0);
      run.flush();
    }
    runs.add(path);
  }

  private void merge(int count, Sink out) throws IOException {
    PriorityQueue<Cursor> fronts = new PriorityQueue<>((one, other) -> compare(one.row, other.row));
    List<InputStream> files = new ArrayList<>();
    try {
      for (int i = 0; i < count; i++) {
        files.add(Files.newInputStream(runs.remove(), StandardOpenOption.DELETE_ON_CLOSE));
        Cursor cursor = new Cursor(files.get(i));
        if (cursor.advance()) {
          fronts.add(cursor);
        }
      }
      while (!fronts.isEmpty()) {
        Cursor first = fronts.remove();
        out.accept(first.row);
        if (first.advance()) {
          fronts.add(first);
        }
      }
    } finally {
      for (InputStream read : files) {
        read.close();
      }
    }
  }

  private static void write(@Nullable Object[] row, BinaryWriter run) {
    run.writeUnsigned(row.length);
    for (Object cell : row) {
      run.writeByte(kindOf(cell));
      if (cell instanceof Long whole) {
        run.writeSigned(whole);
      } else if (cell instanceof String text) {
        run.writeText(text);
      } else if (cell instanceof Double decimal) {
        run.writeDouble(decimal);
      }
    }
  }

  private static int compare(@Nullable Object[] one, @Nullable Object[] other) {
    int order = 0;
    for (int column = 0; column < one.length && order == 0; column++) {
      order = compareCells(one[column], other[column]);
    }
    return order;
  }

  private static int compareCells(@Nullable Object one, @Nullable Object other) {
    if (one instanceof Long a && other instanceof Long b) {
      return a.compareTo(b);
    }
    if (one instanceof String a && other instanceof String b) {
      return a.compareTo(b);
    }
    if (one instanceof Double a && other instanceof Double b) {
      return a.compareTo(b);
    }
    return Integer.compare(kindOf(one), kindOf(other));
  }

  private static int kindOf(@Nullable Object cell) {
    if (cell == null) {
      return NULL;
    }
    return cell instanceof Long ? WHOLE : cell instanceof String ? TEXT : DECIMAL;
  }
}
