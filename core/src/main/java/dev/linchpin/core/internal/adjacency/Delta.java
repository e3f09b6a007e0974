package dev.linchpin.core.internal.adjacency;

import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;

/**
 * The net effect of a window, for structures to read. An <em>edge</em> is what the user adds; a
 * <em>link</em> is what the undirected analyses see. In an undirected graph they are the same.
 *
 * <p>No list repeats an entry, and nothing is both inserted and deleted. A vertex may be both added
 * and removed. The removed vertices, and in a directed graph the deleted and heavier links, are
 * known only once the deletions are applied.
 *
 * @param removedVertices those that go when the window closes
 * @param revivedVertices those that a change removes and a later one brings back
 * @param redoubled the {@link EdgeList#linkKey}s of links that came to have several copies, or
 *     ceased to
 * @param isLoad whether this is no window of the user's, but loads whole components. Their groups
 *     have ids already, which the trackers are told afterwards.
 */
public record Delta(
    IntArrayList addedVertices,
    IntArrayList removedVertices,
    IntArrayList revivedVertices,
    Changes edges,
    Changes links,
    LongOpenHashSet redoubled,
    boolean isLoad) {
  /**
   * The changes to edges, or to links.
   *
   * @param inserted with their weights
   * @param lighter whose weight fell along with the insertions; with the weight they had
   * @param deleted with the weight they had
   * @param heavier whose weight rose along with the deletions; with the weight they had
   */
  public record Changes(EdgeList inserted, EdgeList lighter, EdgeList deleted, EdgeList heavier) {
    Changes(boolean weighted) {
      this(
          new EdgeList(weighted),
          new EdgeList(weighted),
          new EdgeList(weighted),
          new EdgeList(weighted));
    }

    void clear() {
      inserted.clear();
      lighter.clear();
      deleted.clear();
      heavier.clear();
    }
  }

  /** Of no change yet. */
  public static Delta empty(boolean directed, boolean weighted) {
    Changes edges = new Changes(weighted);
    Changes links = directed ? new Changes(weighted) : edges;
    return new Delta(
        new IntArrayList(),
        new IntArrayList(),
        new IntArrayList(),
        edges,
        links,
        new LongOpenHashSet(0),
        false);
  }

  /** Insertions and deletions together; known from the start of the window. */
  public int size() {
    return edges.inserted().size() + edges.deleted().size();
  }

  /** The same lists, as those of a load or of a window. */
  Delta asLoad(boolean load) {
    return load == isLoad
        ? this
        : new Delta(addedVertices, removedVertices, revivedVertices, edges, links, redoubled, load);
  }

  void clear() {
    Scratch.clear(addedVertices);
    Scratch.clear(removedVertices);
    Scratch.clear(revivedVertices);
    edges.clear();
    links.clear();
    if (!redoubled.isEmpty()) {
      redoubled.clear();
      redoubled.trim();
    }
  }
}
