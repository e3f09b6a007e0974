package dev.linchpin.job.cli;

import dev.linchpin.core.internal.change.IdStore;
import dev.linchpin.core.internal.util.BinaryReader;
import dev.linchpin.core.internal.util.BinaryWriter;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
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
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Merges sorted runs of a table's rows by way of files, in little memory. Rows are in the order of
 * events: by their key columns, numbers first and by value.
 */
final class RowSorter {
  private static final int MERGED_AT_ONCE = 128;
  // The graph and the window, which all rows share.
  private static final int FIRST_KEY = 2;

  /** A cell in the order of ids. */
  private record Key(@Nullable String text, long number) {
    static final Comparator<Key> ORDER =
        Comparator.comparing(Key::text, Comparator.nullsFirst(Comparator.<String>naturalOrder()))
            .thenComparingLong(Key::number);

    static Key of(String cell) {
      String id = Spreadsheet.original(cell);
      return IdStore.isNumber(id) ? new Key(null, Long.parseLong(id)) : new Key(id, 0);
    }
  }

  /** A run that is being read. Each row is its count of cells and those; a zero ends the run. */
  private final class Cursor {
    final BinaryReader in;
    final Key[] keys = new Key[keyColumns];
    List<String> row = List.of();

    Cursor(InputStream stream) {
      in = new BinaryReader(stream);
    }

    boolean advance() {
      String[] cells = new String[in.readCount()];
      Arrays.setAll(cells, unused -> in.readText());
      row = Arrays.asList(cells);
      if (cells.length > 0) {
        Arrays.setAll(keys, column -> Key.of(cells[FIRST_KEY + column]));
      }
      return cells.length > 0;
    }
  }

  private final Path folder;
  private final int keyColumns;
  private final Deque<Path> runs = new ArrayDeque<>();
  private @Nullable OutputStream file;
  private @Nullable BinaryWriter run;

  RowSorter(Path folder, int keyColumns) {
    this.folder = folder;
    this.keyColumns = keyColumns;
  }

  /** Appends a row to the open run, or begins one. */
  void add(List<String> row) {
    try {
      if (run == null) {
        runs.add(Files.createTempFile(folder, "run-", ""));
        file = new BufferedOutputStream(Files.newOutputStream(runs.getLast()));
        run = new BinaryWriter(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    run.writeUnsigned(row.size());
    row.forEach(run::writeText);
  }

  void endRun() {
    if (run != null && file != null) {
      try {
        run.writeUnsigned(0);
        run.flush();
        file.close();
        run = null;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** Gives the rows of all runs in order, and forgets them. */
  void drain(Consumer<List<String>> out) throws IOException {
    while (runs.size() > MERGED_AT_ONCE) {
      merge(MERGED_AT_ONCE, this::add);
      endRun();
    }
    merge(runs.size(), out);
  }

  private void merge(int count, Consumer<List<String>> out) throws IOException {
    PriorityQueue<Cursor> fronts =
        new PriorityQueue<>((one, other) -> Arrays.compare(one.keys, other.keys, Key.ORDER));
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
}
