package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.groups.Partition;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Keeps the blocks equal to the connected components of the links. A new link merges the smaller
 * block into the larger. A lost one starts a search from each of its ends, in step: they meet, or
 * the one that runs out has found the smaller part of a split.
 */
record BlockUpdater(CycleForest forest, BlockForest blocks, VertexMarks marks, WorkBudget budget) {
  private static final int STEPS_A_LINK = 2;
  private static final int STEPS_A_MOVE = 4;

  void mergeAlongNewLinks() {
    IntArrayList links = forest.appeared;
    for (int i = 0; i < links.size() && !budget.isExhausted(); i += 2) {
      merge(links.getInt(i), links.getInt(i + 1));
    }
    forest.forgetChanges();
  }

  /** Follows the reversal of a whole tree's path, whose edges each pass to their other end. */
  void reverse(IntArrayList path) {
    int carried = NONE;
    for (int i = 0; i < path.size(); i++) {
      int vertex = path.getInt(i);
      int block = blocks.parent(vertex);
      if (block != carried) {
        blocks.setParent(vertex, carried);
        if (block != NONE) {
          blocks.setHead(block, vertex);
        }
      }
      carried = block;
    }
  }

  /**
   * Drops the unsupported links and splits the blocks that they held together. Gives up, leaving a
   * rebuild to follow, if the budget runs out.
   *
   * @param reparented the vertices that have another parent, or none any more
   */
  void splitAlongLostLinks(IntArrayList reparented) {
    IntArrayList links = forest.unsupported;
    IntArrayList affected = new IntArrayList(reparented);
    LinkSearch[] searches = {new LinkSearch(forest), new LinkSearch(forest)};
    for (int i = 0; i < links.size(); i += 2) {
      int a = links.getInt(i);
      int b = links.getInt(i + 1);
      if (forest.drop(a, b)) {
        affected.add(a);
        affected.add(b);
        splitUnlessJoined(a, b, searches);
        if (budget.isExhausted()) {
          return;
        }
      }
    }
    forest.forgetChanges();
    for (int i = 0; i < reparented.size(); i++) {
      if (forest.parent(reparented.getInt(i)) == NONE) {
        blocks.setParent(reparented.getInt(i), NONE);
      }
    }
    // A block with a new head has a member just below that head that lost a link, or was
    // reparented.
    for (int i = 0; i < affected.size(); i++) {
      int vertex = affected.getInt(i);
      int parent = forest.parent(vertex);
      if (parent != NONE && blocks.parent(parent) != blocks.parent(vertex)) {
        blocks.setHead(blocks.parent(vertex), parent);
      }
    }
  }

  private void merge(int a, int b) {
    int first = blocks.parent(a);
    int second = blocks.parent(b);
    if (first == second) {
      return;
    }
    // The link lies at a's parent, so at most one of the blocks reaches higher than that.
    int head = blocks.head(blocks.head(first) == forest.parent(a) ? second : first);
    Partition members = blocks.members();
    int larger = members.size(first) >= members.size(second) ? first : second;
    int smaller = larger == first ? second : first;
    budget.spend((long) STEPS_A_MOVE * members.size(smaller));
    while (members.size(smaller) > 0) {
      blocks.setParent(members.first(smaller), larger);
    }
    blocks.setHead(larger, head);
  }

  private void splitUnlessJoined(int a, int b, LinkSearch[] searches) {
    searches[0].start(a);
    searches[1].start(b);
    marks.set(a, 0);
    marks.set(b, 1);
    long steps = 0;
    for (int side = 0; ; side ^= 1) {
      steps += STEPS_A_LINK;
      int next = searches[side].next();
      if (next == NONE) {
        splitOff(searches[side].reached);
        break;
      }
      if (marks.get(next) == VertexMarks.UNMARKED) {
        marks.set(next, side);
        searches[side].reached.add(next);
      } else if (marks.get(next) != side) {
        break;
      }
    }
    budget.spend(steps);
    marks.clear(searches[0].reached);
    marks.clear(searches[1].reached);
  }

  private void splitOff(IntArrayList part) {
    int block = blocks.newBlock(blocks.head(blocks.parent(part.getInt(0))));
    part.forEach((int vertex) -> blocks.setParent(vertex, block));
    budget.spend((long) STEPS_A_MOVE * part.size());
  }
}
