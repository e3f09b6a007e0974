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
 */
public final class Delta {
  private final IntArrayList addedVertices = new IntArrayList();
  private final IntArrayList removedVertices = new IntArrayList();
  private final IntArrayList revivedVertices = new IntArrayList();
  private final Changes edges;
  private final Changes links;
  private boolean adoption;
  private LongOpenHashSet redoubled = new LongOpenHashSet(0);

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
  public Delta(boolean directed, boolean weighted) {
    edges = new Changes(weighted);
    links = directed ? new Changes(weighted) : edges;
  }

  /** The vertices that the window makes. */
  public IntArrayList addedVertices() {
    return addedVertices;
  }

  /** The vertices that go when the window closes. */
  public IntArrayList removedVertices() {
    return removedVertices;
  }

  /** The vertices that a change removes and a later one brings back. */
  public IntArrayList revivedVertices() {
    return revivedVertices;
  }

  /** The changes to the edges, with their directions. */
  public Changes edges() {
    return edges;
  }

  /** The changes to the undirected links. */
  public Changes links() {
    return links;
  }

  /** Insertions and deletions together; known from the start of the window. */
  public int size() {
    return edges.inserted().size() + edges.deleted().size();
  }

  /** The {@link EdgeList#linkKey}s of links that came to have several copies, or ceased to. */
  public LongOpenHashSet redoubled() {
    return redoubled;
  }

  /**
   * Whether this is no window of the user's, but brings in whole components from a snapshot or from
   * their packed form. Their groups have ids already, which the trackers are told afterwards.
   */
  public boolean isLoad() {
    return adoption;
  }

  void markLoad() {
    adoption = true;
  }

  void clear() {
    adoption = false;
    Scratch.clear(addedVertices);
    Scratch.clear(removedVertices);
    Scratch.clear(revivedVertices);
    edges.clear();
    links.clear();
    if (!redoubled.isEmpty()) {
      redoubled = new LongOpenHashSet(0);
    }
  }
}
