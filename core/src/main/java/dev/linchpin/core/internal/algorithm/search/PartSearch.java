package dev.linchpin.core.internal.algorithm.search;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.util.DisjointSets;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntMaps;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The parts that several failures leave of a component, but for one.
 *
 * <p>A search starts beside each failure, on every side. They take ever longer turns; two that meet
 * go on as one, and one that runs out has found a part. A <em>gap</em> is what failures and found
 * parts make together. Any path of before that crossed a gap entered and left it by a search, so
 * once no gap has two running searches beside it, all that is left is one part. Failures that lie
 * far apart therefore never search the way between them.
 *
 * <p>The work is that of the parts found, plus that of the detours around each gap. A block that
 * has one failure stays connected, so with the blocks it needs no detour.
 */
final class PartSearch {
  private static final int NONE = -1;
  private static final int FAILED = -2;
  private static final int FIRST_TURN = 4;

  private static final class Search {
    final IntArrayList queue = new IntArrayList(1);
    int next;
    int indexInRow;

    int waiting() {
      return queue.size() - next;
    }
  }

  private final ComponentView view;
  private final LongSet failedLinks = new LongOpenHashSet();
  private final Int2IntOpenHashMap searchOf = new Int2IntOpenHashMap();
  private final List<Search> searches = new ArrayList<>();
  // A failure, by its index, and a search that starts beside it.
  private final EdgeList contacts = new EdgeList(false);
  // Failed vertices that are neighbours, by their indexes.
  private final EdgeList adjoining = new EdgeList(false);
  private final DisjointSets met;
  private final int failureCount;

  PartSearch(ComponentView view, IntSet vertices, EdgeList links) {
    this.view = view;
    failureCount = vertices.size() + links.size();
    searchOf.defaultReturnValue(NONE);
    int[] failed = vertices.intStream().sorted().toArray();
    // Each failure's links, and the failure of each.
    EdgeList lost = new EdgeList(false);
    IntArrayList causes = new IntArrayList();
    for (int index = 0; index < failed.length; index++) {
      searchOf.put(failed[index], FAILED);
      for (int i = 0; i < view.degree(failed[index]); i++) {
        lost.add(failed[index], view.neighbor(failed[index], i));
        causes.add(index);
      }
    }
    for (int i = 0; i < links.size(); i++) {
      failedLinks.add(EdgeList.linkKey(links.source(i), links.target(i)));
      lost.add(links.source(i), links.target(i));
      lost.add(links.target(i), links.source(i));
      causes.add(failed.length + i);
      causes.add(failed.length + i);
    }
    for (int i = 0; i < lost.size(); i++) {
      if (searchOf.get(lost.target(i)) == FAILED) {
        adjoining.add(causes.getInt(i), Arrays.binarySearch(failed, lost.target(i)));
      } else {
        contacts.add(causes.getInt(i), start(lost.target(i)));
      }
    }
    met = new DisjointSets(searches.size());
    if (view.hasBlocks()) {
      meetWithinWholeBlocks(lost, causes);
    }
  }

  List<IntArrayList> closedParts() {
    IntSet undecided = undecided();
    for (long turn = FIRST_TURN; !undecided.isEmpty(); turn *= 2, undecided = undecided()) {
      for (int search : undecided.toIntArray()) {
        if (met.find(search) == search) {
          advance(search, turn);
        }
      }
    }
    Int2ObjectMap<IntArrayList> parts = new Int2ObjectOpenHashMap<>();
    for (Int2IntMap.Entry visit : Int2IntMaps.fastIterable(searchOf)) {
      int search = visit.getIntValue() == FAILED ? NONE : met.find(visit.getIntValue());
      if (search != NONE && searches.get(search).waiting() == 0) {
        parts.computeIfAbsent(search, (int unused) -> new IntArrayList(1)).add(visit.getIntKey());
      }
    }
    return List.copyOf(parts.values());
  }

  /** How many vertices it has looked at. */
  int visited() {
    return searchOf.size();
  }

  private int start(int vertex) {
    if (searchOf.putIfAbsent(vertex, searches.size()) == NONE) {
      Search search = new Search();
      search.queue.add(vertex);
      searches.add(search);
    }
    return searchOf.get(vertex);
  }

  private void meetWithinWholeBlocks(EdgeList lost, IntArrayList causes) {
    int[] blocks = new int[lost.size()];
    Int2IntOpenHashMap onlyCause = new Int2IntOpenHashMap();
    for (int i = 0; i < blocks.length; i++) {
      blocks[i] = view.commonBlock(lost.source(i), lost.target(i));
      onlyCause.mergeInt(blocks[i], causes.getInt(i), (one, other) -> one == other ? one : NONE);
    }
    Int2IntOpenHashMap firstSearch = new Int2IntOpenHashMap();
    for (int i = 0; i < blocks.length; i++) {
      if (onlyCause.get(blocks[i]) != NONE && view.blocks().size(blocks[i]) > 1) {
        firstSearch.mergeInt(blocks[i], searchOf.get(lost.target(i)), this::meet);
      }
    }
  }

  /** The running searches that share a gap with another. */
  private IntSet undecided() {
    DisjointSets gaps = new DisjointSets(failureCount + searches.size());
    for (int i = 0; i < adjoining.size(); i++) {
      gaps.join(adjoining.source(i), adjoining.target(i));
    }
    EdgeList running = new EdgeList(false);
    for (int i = 0; i < contacts.size(); i++) {
      int search = met.find(contacts.target(i));
      if (searches.get(search).waiting() == 0) {
        gaps.join(contacts.source(i), failureCount + search);
      } else {
        running.add(contacts.source(i), search);
      }
    }
    int[] firstBeside = Scratch.filled(gaps.count(), NONE);
    IntSet undecided = new IntOpenHashSet();
    for (int i = 0; i < running.size(); i++) {
      int gap = gaps.find(running.source(i));
      if (firstBeside[gap] == NONE) {
        firstBeside[gap] = running.target(i);
      } else if (firstBeside[gap] != running.target(i)) {
        undecided.add(firstBeside[gap]);
        undecided.add(running.target(i));
      }
    }
    return undecided;
  }

  /** A meeting ends the turn, since it may have been the last that was needed. */
  private void advance(int index, long steps) {
    Search search = searches.get(index);
    for (long left = steps; left > 0 && search.waiting() > 0; left--) {
      int vertex = search.queue.getInt(search.next);
      if (search.indexInRow == view.degree(vertex)) {
        search.next++;
        search.indexInRow = 0;
        continue;
      }
      int neighbor = view.neighbor(vertex, search.indexInRow++);
      if (!failedLinks.isEmpty() && failedLinks.contains(EdgeList.linkKey(vertex, neighbor))) {
        continue;
      }
      int other = searchOf.putIfAbsent(neighbor, index);
      if (other == NONE) {
        search.queue.add(neighbor);
      } else if (other != FAILED && met.find(other) != index) {
        meet(index, other);
        return;
      }
    }
  }

  /** Makes one search of two, and returns it. The one with less to do hands that over. */
  private int meet(int one, int other) {
    Search first = searches.get(met.find(one));
    Search second = searches.get(met.find(other));
    if (met.find(one) != met.find(other)) {
      Search taker = first.waiting() >= second.waiting() ? first : second;
      Search giver = first.waiting() >= second.waiting() ? second : first;
      taker.queue.addElements(
          taker.queue.size(), giver.queue.elements(), giver.next, giver.waiting());
      met.join(one, other);
      searches.set(met.find(one), taker);
    }
    return met.find(one);
  }
}
