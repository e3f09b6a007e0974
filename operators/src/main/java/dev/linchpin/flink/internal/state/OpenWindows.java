package dev.linchpin.flink.internal.state;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.state.GraphPages.Series;
import dev.linchpin.flink.internal.wire.Fields;
import java.io.IOException;
import java.util.Comparator;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.util.function.ThrowingConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The changes of a graph's open windows, by index, each window's in input order.
 *
 * <p>This is an external merge sort, so a file in any order can be larger than the heap. New
 * changes gather on the heap. A save moves them to pages, in the order of their indexes, as pieces
 * that each belong to one window. Taking the first window merges the fronts of the pages. The
 * header holds one entry for each page, however many windows there are.
 */
public final class OpenWindows {
  private static final int PIECE_ROWS = 8192;
  private static final int WINDOW_BYTES = 320;
  private static final int ROW_BYTES = 48;

  /** A stored page, of which {@code left} bytes remain, starting with a piece of {@code index}. */
  private static final class Page {
    static final Comparator<Page> ORDER =
        Comparator.<Page>comparingLong(page -> page.index).thenComparingLong(page -> page.number);

    final long number;
    long index;
    int left;
    @Nullable ByteInput rest;

    Page(long number, long index, int left) {
      this.number = number;
      this.index = index;
      this.left = left;
    }
  }

  private final GraphPages store;
  private final TreeMap<Long, ChangeColumns> unsaved = new TreeMap<>();
  private final PriorityQueue<Page> pages = new PriorityQueue<>(1, Page.ORDER);
  private long nextPage;
  private long heapBytes;

  /** Its pages are numbered from the one given. */
  OpenWindows(GraphPages store, long firstPage) {
    this.store = store;
    nextPage = firstPage;
  }

  /** Adds the rows from {@code from} up to, but not including, {@code to}. */
  public void add(long index, ChangeColumns changes, int from, int to) {
    ChangeColumns window = unsaved.get(index);
    if (window == null) {
      window = new ChangeColumns();
      unsaved.put(index, window);
    } else {
      heapBytes -= bytes(window);
    }
    window.append(changes, from, to);
    heapBytes += bytes(window);
  }

  /** Adds all rows, if there are any. */
  public void add(long index, ChangeColumns changes) {
    if (changes.size() > 0) {
      add(index, changes, 0, changes.size());
    }
  }

  /** The index of the earliest window that has a change, or {@link Windowing#NO_INDEX}. */
  public long firstIndex() {
    return Math.min(
        unsaved.isEmpty() ? Windowing.NO_INDEX : unsaved.firstKey(),
        pages.isEmpty() ? Windowing.NO_INDEX : pages.element().index);
  }

  /** The same as the next, for a caller that need not make room. */
  public ChangeColumns take(long index, long enough) throws IOException {
    return take(index, enough, rows -> {});
  }

  /**
   * Removes and returns the changes of a window that is no later than the first.
   *
   * @param enough once it has about so many, the rest are left for the next call
   * @param gathered told the count of rows as it grows, so that it can make room or fail
   */
  public ChangeColumns take(long index, long enough, ThrowingConsumer<Long, IOException> gathered)
      throws IOException {
    ChangeColumns window = new ChangeColumns();
    while (!pages.isEmpty() && pages.element().index == index) {
      if (window.size() >= enough) {
        return window;
      }
      ChangeColumns piece = takePiece(pages.remove());
      gathered.accept((long) window.size() + piece.size());
      window.append(piece, 0, piece.size());
    }
    ChangeColumns latest = unsaved.remove(index);
    if (latest == null) {
      return window;
    }
    heapBytes -= bytes(latest);
    if (window.size() == 0) {
      return latest;
    }
    window.append(latest, 0, latest.size());
    return window;
  }

  /** Forgets all changes. */
  public void clear() {
    pages.forEach(page -> store.remove(Series.OPEN_WINDOWS, page.number, page.number + 1));
    pages.clear();
    unsaved.clear();
    heapBytes = 0;
  }

  long heapBytes() {
    return heapBytes;
  }

  /** Moves the changes on the heap to pages, if they take more than so many bytes. */
  public void spillAbove(long bytes) throws IOException {
    if (heapBytes <= bytes) {
      return;
    }
    ByteOutput page = new ByteOutput(256);
    long firstIndex = 0;
    for (Map.Entry<Long, ChangeColumns> entry : unsaved.entrySet()) {
      ChangeColumns window = entry.getValue();
      for (int from = 0, to; from < window.size(); from = to) {
        to = window.endOfPiece(from, PIECE_ROWS);
        if (page.length() == 0) {
          firstIndex = entry.getKey();
        } else {
          page.writeLong(entry.getKey());
        }
        ChangeColumns piece = new ChangeColumns();
        piece.append(window, from, to);
        Fields.writeBytes(piece.toBytes(), page);
        if (page.length() >= GraphPages.PAGE_BYTES) {
          store(firstIndex, page);
        }
      }
    }
    if (page.length() > 0) {
      store(firstIndex, page);
    }
    unsaved.clear();
    heapBytes = 0;
  }

  void save(DataOutputView header) throws IOException {
    spillAbove(0);
    header.writeLong(nextPage);
    header.writeInt(pages.size());
    for (Page page : pages) {
      Fields.writeLongs(header, page.number, page.index);
      header.writeInt(page.left);
    }
  }

  void restore(DataInputView header) throws IOException {
    nextPage = header.readLong();
    for (int count = header.readInt(); count > 0; count--) {
      pages.add(new Page(header.readLong(), header.readLong(), header.readInt()));
    }
  }

  void verify() {
    pages.forEach(page -> store.read(Series.OPEN_WINDOWS, page.number));
  }

  private void store(long firstIndex, ByteOutput contents) {
    store.write(Series.OPEN_WINDOWS, nextPage, contents);
    pages.add(new Page(nextPage++, firstIndex, contents.length()));
    contents.clear();
  }

  private ChangeColumns takePiece(Page page) throws IOException {
    ByteInput rest = page.rest;
    if (rest == null) {
      rest = store.read(Series.OPEN_WINDOWS, page.number);
      rest.skipBytesToRead(rest.available() - page.left);
    }
    ChangeColumns piece = ChangeColumns.fromBytes(Fields.readBytes(rest));
    if (rest.available() == 0) {
      store.remove(Series.OPEN_WINDOWS, page.number, page.number + 1);
    } else {
      page.index = rest.readLong();
      page.left = rest.available();
      page.rest = rest;
      pages.add(page);
    }
    return piece;
  }

  private static long bytes(ChangeColumns window) {
    return WINDOW_BYTES + (long) window.size() * ROW_BYTES + window.ids().bytes();
  }
}
