package dev.linchpin.core.internal.algorithm.search;

import dev.linchpin.core.Separator;
import dev.linchpin.core.WeakSpot;
import dev.linchpin.core.internal.spi.batch.IdStore;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** The worst of the weak spots that it is offered; at a tie, bridges first, and then by id. */
public final class WeakSpotRanking {
  /** A bridge's two ends, or a cut vertex as both. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Candidate(int cutOff, int first, int second, int[] sides) {}

  private final IdStore ids;
  private final int count;
  private final Comparator<Candidate> worstFirst;
  private final PriorityQueue<Candidate> kept;

  /** Keeps so many, whose refs belong to this store. */
  public WeakSpotRanking(IdStore ids, int count) {
    this.ids = ids;
    this.count = count;
    worstFirst =
        Comparator.comparingInt((Candidate candidate) -> -candidate.cutOff())
            .thenComparing(candidate -> candidate.first() == candidate.second())
            .thenComparing((a, b) -> ids.compare(a.first(), b.first()))
            .thenComparing((a, b) -> ids.compare(a.second(), b.second()));
    kept = new PriorityQueue<>(worstFirst.reversed());
  }

  /** Whether a spot that cuts off so many could still be among the worst. */
  public boolean mayTake(int cutOff) {
    return count > 0 && (kept.size() < count || cutOff >= kept.element().cutOff());
  }

  /** Takes a bridge by its ends, or a cut vertex twice, with the parts that its loss leaves. */
  public void offer(int one, int other, int[] sides) {
    int all = 0;
    int largest = 0;
    for (int side : sides) {
      all += side;
      largest = Math.max(largest, side);
    }
    if (mayTake(all - largest)) {
      boolean ascends = ids.compare(one, other) < 0;
      kept.add(new Candidate(all - largest, ascends ? one : other, ascends ? other : one, sides));
      if (kept.size() > count) {
        kept.remove();
      }
    }
  }

  /** Takes a weak spot of another ranking, and adds its ids to this one's store. */
  public void offer(WeakSpot spot) {
    if (mayTake(spot.cutOff())) {
      List<String> names = spot.separator().vertices();
      int one = ids.add(names.get(0));
      int other = names.size() == 1 ? one : ids.add(names.get(1));
      offer(one, other, spot.sides().stream().mapToInt(Integer::intValue).toArray());
    }
  }

  /** Those kept, worst first. */
  public List<WeakSpot> top() {
    return kept.stream().sorted(worstFirst).map(this::describe).toList();
  }

  private WeakSpot describe(Candidate spot) {
    List<String> names =
        spot.first() == spot.second()
            ? List.of(ids.name(spot.first()))
            : List.of(ids.name(spot.first()), ids.name(spot.second()));
    List<Integer> sides =
        Arrays.stream(spot.sides()).boxed().sorted(Comparator.reverseOrder()).toList();
    return new WeakSpot(new Separator(names), spot.cutOff(), sides);
  }
}
