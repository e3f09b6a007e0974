package dev.linchpin.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The biggest merges and splits, measured by the vertices outside the largest part. */
final class BiggestChanges {
  private static final int KEPT = 8;
  private static final int SIZES = 3;
  private static final int EXAMPLES = 3;

  /** One merge or split. The page has the fields that are not private. */
  static final class Change {
    final long window;
    String start = "";
    final long moved;
    final int parts;

    /** Of the largest parts. */
    final List<Long> sizes;

    /** Some vertices that got another id by it. */
    final List<String> examples = new ArrayList<>();

    private final String kind;
    private final boolean merge;
    private final long id;

    private Change(Event event, long moved) {
      this.moved = moved;
      kind = event.type.substring(0, event.type.indexOf('.'));
      merge = event.type.endsWith(".merged");
      window = event.window;
      id = event.id;
      parts = event.partSizes.size();
      Stream<Long> all = event.partSizes.longStream().boxed();
      sizes = all.sorted(Comparator.reverseOrder()).limit(SIZES).toList();
    }

    private boolean moves(Event assigned) {
      boolean moved =
          merge ? assigned.id == id : assigned.previous == id && assigned.id != Event.NONE;
      return moved && assigned.type.startsWith(kind);
    }
  }

  /** By event type, such as {@code component.split}. */
  final Map<String, TopK<Change>> biggest = new TreeMap<>();

  private final List<Change> ofOpenWindow = new ArrayList<>();

  void add(Event event) {
    if (event.partSizes.size() > 1 && event.type.indexOf('.') > 0) {
      addChange(event);
    } else if (event.closesWindow()) {
      ofOpenWindow.forEach(change -> change.start = event.start);
      ofOpenWindow.clear();
    } else if (event.previous != Event.NONE) {
      for (Change change : ofOpenWindow) {
        if (change.examples.size() < EXAMPLES && change.moves(event)) {
          change.examples.add(Page.shorten(event.vertex));
        }
      }
    }
  }

  private void addChange(Event event) {
    long moved = event.partSizes.longStream().sum() - event.partSizes.longStream().max().orElse(0);
    TopK<Change> top = biggest.computeIfAbsent(event.type, type -> new TopK<>(KEPT));
    if (top.admits(moved)) {
      if (top.items.size() == KEPT) {
        ofOpenWindow.remove(top.items.get(KEPT - 1));
      }
      Change change = new Change(event, moved);
      top.add(moved, change);
      ofOpenWindow.add(change);
    }
  }
}
