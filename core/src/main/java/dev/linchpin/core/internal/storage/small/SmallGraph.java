package dev.linchpin.core.internal.storage.small;

import static dev.linchpin.core.internal.analysis.EventReport.NO_ID;
import static dev.linchpin.core.internal.storage.small.VertexMasks.first;
import static dev.linchpin.core.internal.storage.small.VertexMasks.withoutFirst;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.Op;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.analysis.GroupSink;
import dev.linchpin.core.internal.groups.GroupKind;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import java.util.Arrays;

/**
 * Work space for a graph of up to 32 vertices, whose rows and groups are {@link VertexMasks}. Once
 * its vertices are in the order of their ids, no tie needs a look at an id.
 */
final class SmallGraph {
  static final int MOST_VERTICES = Integer.SIZE;

  final int[] refs = new int[MOST_VERTICES];

  /** The targets of each vertex's edges; an undirected edge is in the rows of both ends. */
  final int[] targets = new int[MOST_VERTICES];

  /** Each vertex's neighbours in either direction; right after {@link #findLinks}. */
  final int[] links;

  final MaskGroups components = new MaskGroups(MOST_VERTICES);
  final MaskGroups blocks = new MaskGroups(MOST_VERTICES / 2);

  /** The 2-edge-connected components; none unless that analysis runs. */
  final MaskGroups twoEdge = new MaskGroups(MOST_VERTICES);

  final boolean hasTwoEdge;

  /** The far ends of each vertex's bridges; right after {@link #findSeparators}. */
  final int[] bridges = new int[MOST_VERTICES];

  int cutVertices;
  int bridgeCount;
  int size;

  /** The vertices that exist; a window's new ones have a number before they do. */
  int present;

  final boolean directed;
  // By source and target, for the edges that exist; empty without parallel edges.
  private final int[] copies;
  private final int[] scratch = new int[MOST_VERTICES];
  private final int[] numbers = new int[MOST_VERTICES];

  SmallGraph(GraphOptions options) {
    directed = options.directed();
    hasTwoEdge = options.runs(Analysis.TWO_EDGE);
    links = directed ? new int[MOST_VERTICES] : targets;
    copies = new int[options.parallelEdges() ? MOST_VERTICES * MOST_VERTICES : 0];
  }

  void clear() {
    size = 0;
    present = 0;
    components.count = 0;
    blocks.count = 0;
    twoEdge.count = 0;
  }

  /** Gives the next number to a vertex with these targets. */
  void append(int ref, int row) {
    refs[size] = ref;
    targets[size++] = row;
  }

  int numberOf(int ref) {
    int found = 0;
    for (int vertex = 0; vertex < size; vertex++) {
      found = refs[vertex] == ref ? vertex : found;
    }
    return found;
  }

  MaskGroups groups(GroupKind kind) {
    return switch (kind.joined()) {
      case COMPONENT_ASSIGNED -> components;
      case BLOCK_JOINED -> blocks;
      default -> twoEdge;
    };
  }

  /** Names the groups of a kind, by their vertices' numbers plus an offset. */
  void listGroups(GroupKind kind, int offset, GroupSink sink) {
    MaskGroups groups = groups(kind);
    for (int group = 0; group < groups.count; group++) {
      int members = groups.vertices[group];
      int other = first(groups == blocks ? withoutFirst(members) : members);
      sink.group(offset + first(members), offset + other, groups.ids[group]);
    }
  }

  /** The targets that a list of all edges gives under this vertex, so that each is there once. */
  int listedTargets(int vertex) {
    return directed ? targets[vertex] : targets[vertex] & VertexMasks.above(vertex);
  }

  int edgeCount() {
    int ends = 0;
    for (int vertex = 0; vertex < size; vertex++) {
      ends += VertexMasks.size(targets[vertex]);
    }
    return directed ? ends : ends / 2;
  }

  boolean countsCopies() {
    return copies.length > 0;
  }

  int copies(int source, int target) {
    if (!VertexMasks.has(targets[source], target)) {
      return 0;
    }
    return countsCopies() ? copies[MOST_VERTICES * source + target] : 1;
  }

  boolean isDoubled(int u, int v) {
    return countsCopies() && (long) copies(u, v) + (directed ? copies(v, u) : 0) > 1;
  }

  void setCopies(int source, int target, int count) {
    setArc(source, target, count);
    if (!directed) {
      setArc(target, source, count);
    }
  }

  /** Takes another's vertices and edges, and none of its groups. */
  void copy(SmallGraph other) {
    clear();
    size = other.size;
    present = other.present;
    for (int vertex = 0; vertex < size; vertex++) {
      refs[vertex] = other.refs[vertex];
      targets[vertex] = other.targets[vertex];
    }
    System.arraycopy(other.copies, 0, copies, 0, countsCopies() ? MOST_VERTICES * size : 0);
  }

  void apply(Op op, int source, int target) {
    if (op == Op.REMOVE_VERTEX) {
      present &= ~VertexMasks.of(source);
      targets[source] = 0;
      for (int vertex = 0; vertex < size; vertex++) {
        targets[vertex] &= present;
      }
    } else if (op == Op.REMOVE) {
      setCopies(source, target, Math.max(0, copies(source, target) - 1));
    } else {
      present |= VertexMasks.of(source) | VertexMasks.of(target);
      if (source != target) {
        setCopies(source, target, Math.min(copies(source, target) + 1, Graph.MOST_COPIES));
      }
    }
  }

  /** Numbers the vertices in the order of their ids. */
  void sort(IdStore ids) {
    int[] order = scratch;
    for (int vertex = 0; vertex < size; vertex++) {
      int at = vertex;
      for (; at > 0 && ids.compare(refs[order[at - 1]], refs[vertex]) > 0; at--) {
        order[at] = order[at - 1];
      }
      order[at] = vertex;
    }
    for (int at = 0; at < size; at++) {
      numbers[order[at]] = at;
    }
    if (countsCopies()) {
      int[] before = Arrays.copyOf(copies, MOST_VERTICES * size);
      for (int u = 0; u < size; u++) {
        for (int v = 0; v < size; v++) {
          copies[MOST_VERTICES * numbers[u] + numbers[v]] = before[MOST_VERTICES * u + v];
        }
      }
    }
    for (int vertex = 0; vertex < size; vertex++) {
      targets[vertex] = VertexMasks.renumbered(targets[vertex], numbers);
    }
    moveToNumbers(targets);
    moveToNumbers(refs);
    present = VertexMasks.renumbered(present, numbers);
    components.renumber(numbers);
    blocks.renumber(numbers);
    twoEdge.renumber(numbers);
  }

  void findLinks() {
    if (directed) {
      System.arraycopy(targets, 0, links, 0, size);
      for (int vertex = 0; vertex < size; vertex++) {
        for (int left = targets[vertex]; left != 0; left = withoutFirst(left)) {
          links[first(left)] |= VertexMasks.of(vertex);
        }
      }
    }
  }

  void dropIsolated() {
    present = 0;
    for (int vertex = 0; vertex < size; vertex++) {
      present |= links[vertex];
    }
  }

  /**
   * Finds the groups, which have no ids yet. A search gives each vertex its path from the root.
   * Every other link then closes the cycle of the tree edges that are on just one of its ends'
   * paths, and cycles that share a tree edge share a block.
   */
  void findGroups() {
    int[] paths = scratch;
    int[] parents = numbers;
    for (int unseen = present; unseen != 0; ) {
      int root = first(unseen);
      int seen = VertexMasks.of(root);
      int done = 0;
      paths[root] = 0;
      parents[root] = 0;
      while (done != seen) {
        int vertex = first(seen & ~done);
        done |= VertexMasks.of(vertex);
        for (int left = links[vertex] & done & ~parents[vertex];
            left != 0;
            left = withoutFirst(left)) {
          addCycle(paths[vertex] ^ paths[first(left)]);
        }
        for (int left = links[vertex] & ~seen; left != 0; left = withoutFirst(left)) {
          paths[first(left)] = paths[vertex] | VertexMasks.of(first(left));
          parents[first(left)] = VertexMasks.of(vertex);
        }
        seen |= links[vertex];
      }
      components.add(seen, NO_ID);
      unseen &= ~seen;
    }
    for (int block = 0; block < blocks.count; block++) {
      for (int left = blocks.vertices[block]; left != 0; left = withoutFirst(left)) {
        blocks.vertices[block] |= parents[first(left)];
      }
    }
    if (hasTwoEdge) {
      findTwoEdge();
    }
  }

  /** Derives the bridges and the cut vertices from the links and the blocks. */
  void findSeparators() {
    System.arraycopy(links, 0, bridges, 0, size);
    int inBlock = 0;
    int cut = 0;
    for (int block = 0; block < blocks.count; block++) {
      int members = blocks.vertices[block];
      cut |= inBlock & members;
      inBlock |= members;
      for (int left = members; left != 0; left = withoutFirst(left)) {
        bridges[first(left)] &= ~members;
      }
    }
    int inAny = inBlock;
    int ends = 0;
    for (int vertex = 0; vertex < size; vertex++) {
      cut |= inAny & bridges[vertex];
      inAny |= bridges[vertex];
      bridges[vertex] = countsCopies() ? undoubled(vertex, bridges[vertex]) : bridges[vertex];
      ends += VertexMasks.size(bridges[vertex]);
    }
    cutVertices = cut;
    bridgeCount = ends / 2;
  }

  private void findTwoEdge() {
    findSeparators();
    for (int unseen = present; unseen != 0; ) {
      int seen = VertexMasks.of(first(unseen));
      for (int done = 0; done != seen; ) {
        int vertex = first(seen & ~done);
        done |= VertexMasks.of(vertex);
        seen |= links[vertex] & ~bridges[vertex];
      }
      twoEdge.add(seen, NO_ID);
      unseen &= ~seen;
    }
  }

  /** While the search runs, a block is its tree edges, each known by its lower end. */
  private void addCycle(int treeEdges) {
    int merged = treeEdges;
    int kept = 0;
    for (int block = 0; block < blocks.count; block++) {
      if ((blocks.vertices[block] & treeEdges) == 0) {
        blocks.vertices[kept++] = blocks.vertices[block];
      } else {
        merged |= blocks.vertices[block];
      }
    }
    blocks.count = kept;
    blocks.add(merged, NO_ID);
  }

  private int undoubled(int vertex, int neighbors) {
    int single = neighbors;
    for (int left = neighbors; left != 0; left = withoutFirst(left)) {
      if (isDoubled(vertex, first(left))) {
        single &= ~VertexMasks.of(first(left));
      }
    }
    return single;
  }

  private void setArc(int source, int target, int count) {
    targets[source] = (targets[source] & ~VertexMasks.of(target)) | (Math.min(count, 1) << target);
    if (countsCopies()) {
      copies[MOST_VERTICES * source + target] = count;
    }
  }

  private void moveToNumbers(int[] values) {
    for (int vertex = 0; vertex < size; vertex++) {
      scratch[numbers[vertex]] = values[vertex];
    }
    System.arraycopy(scratch, 0, values, 0, size);
  }
}
