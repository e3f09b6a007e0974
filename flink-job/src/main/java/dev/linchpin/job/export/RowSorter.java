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
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import org.apache.commons.io.function.IOConsumer;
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

  private static final Comparator<@Nullable Object[]> ORDER =
      (one, other) -> Arrays.compare(one, other, RowSorter::compareCells);

  // The kinds of cell, in their order. A run stores them before each cell.
  private static final int WHOLE = 0;
  private static final int TEXT = 1;
  private static final int DECIMAL = 2;
  private static final int NULL = 3;

  /** A run that is being read, and its next row. */
  @SuppressWarnings("ArrayRecordComponent") // Its equality is not used.
  private record Front(BinaryReader run, @Nullable Object[] row) {}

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
      if (row[column] instanceof String id && IdStore.isNumber(id)) {
        row[column] = Long.valueOf(id);
      } else if (row[column] instanceof String text) {
        bufferedBytes += TEXT_BYTES + 2L * text.length();
      }
    }
    buffer.add(row);
    if (bufferedBytes > bufferBytes) {
      writeRun(this::drainBuffer);
    }
  }

  /** Gives all rows in order, and forgets them. */
  void drain(IOConsumer<@Nullable Object[]> out) throws IOException {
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

  private void drainBuffer(IOConsumer<@Nullable Object[]> out) throws IOException {
    buffer.sort(ORDER);
    IOConsumer.forEach(buffer, out);
    buffer.clear();
    bufferedBytes = 0;
  }

  private void writeRun(IOConsumer<IOConsumer<@Nullable Object[]>> source) throws IOException {
    Path path = Files.createTempFile(folder, "run-", "");
    try (OutputStream file = new BufferedOutputStream(Files.newOutputStream(path))) {
      BinaryWriter run = new BinaryWriter(file);
      source.accept(row -> write(row, run));
      run.writeUnsigned(0);
      run.flush();
    }
    runs.add(path);
  }

  private void merge(int count, IOConsumer<@Nullable Object[]> out) throws IOException {
    PriorityQueue<Front> fronts =
        new PriorityQueue<>((one, other) -> ORDER.compare(one.row, other.row));
    List<InputStream> files = new ArrayList<>();
    try {
      for (int i = 0; i < count; i++) {
        files.add(Files.newInputStream(runs.remove(), StandardOpenOption.DELETE_ON_CLOSE));
        readNext(new BinaryReader(files.get(i)), fronts);
      }
      for (Front first; (first = fronts.poll()) != null; readNext(first.run, fronts)) {
        out.accept(first.row);
      }
    } finally {
      IOConsumer.forEach(files, InputStream::close);
    }
  }

  /** Each row is its count of cells and those; a zero ends the run. */
  private static void readNext(BinaryReader run, PriorityQueue<Front> fronts) {
    @Nullable Object[] row = new Object[run.readCount()];
    for (int column = 0; column < row.length; column++) {
      row[column] =
          switch (run.readByte()) {
            case WHOLE -> (Object) run.readSigned();
            case TEXT -> run.readText();
            case DECIMAL -> (Object) run.readDouble();
            default -> null;
          };
    }
    if (row.length > 0) {
      fronts.add(new Front(run, row));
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
    return cell == null
        ? NULL
        : cell instanceof Long ? WHOLE : cell instanceof String ? TEXT : DECIMAL;
  }
}
