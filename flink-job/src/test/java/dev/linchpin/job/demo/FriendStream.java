package dev.linchpin.job.demo;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** People who befriend and unfriend each other for ever, mostly within small circles. */
public final class FriendStream {
  private static final int CIRCLE = 12;

  /** The two names are in order, so that they make the same key whichever way round they met. */
  public record Change(boolean add, String first, String second) {
    public String key() {
      return first + "," + second;
    }

    public String op() {
      return add ? "add" : "remove";
    }

    public String json(long time) {
      return "{\"op\":\"%s\",\"source\":\"%s\",\"target\":\"%s\",\"time\":%s}"
          .formatted(op(), first, second, time);
    }
  }

  private final Random random;
  private final int people;
  private final List<Change> friendships = new ArrayList<>();
  private final Set<Change> present = new HashSet<>();

  public FriendStream(int people, long seed) {
    this.people = people;
    this.random = new Random(seed);
  }

  /** Removals grow likelier with the graph, which settles at about 1.5 edges a person. */
  public Change next() {
    if (random.nextInt(3 * people) < friendships.size()) {
      Collections.swap(friendships, random.nextInt(friendships.size()), friendships.size() - 1);
      Change gone = friendships.remove(friendships.size() - 1);
      present.remove(gone);
      return new Change(false, gone.first, gone.second);
    }
    while (true) {
      int a = random.nextInt(people);
      int b =
          random.nextInt(10) == 0 ? random.nextInt(people) : (a + random.nextInt(CIRCLE)) % people;
      Change added = new Change(true, "user" + Math.min(a, b), "user" + Math.max(a, b));
      if (a != b && present.add(added)) {
        friendships.add(added);
        return added;
      }
    }
  }
}
