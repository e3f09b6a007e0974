package dev.linchpin.core.testkit;

import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The documented rules for ids and lineage, on whole sets of vertices. */
final class ExpectedGroups {
  private record Pair(long before, int after, long shared) {}

  private final String kind;
  private final boolean blocks;
  private Map<Long, Set<String>> groups = new TreeMap<>();
  private long lastId;

  /** The kind is the start of its event types' names. */
  ExpectedGroups(String kind) {
    this.kind = kind;
    this.blocks = kind.equals("BLOCK");
  }

  Map<Long, Set<String>> groups() {
    return groups;
  }

  void advance(List<Set<String>> found, List<GraphEvent> events) {
    Map<Long, Set<String>> before = groups;
    groups = assignIds(found);
    lineage("REMOVED", "SPLIT", before, groups, events);
    List<GraphEvent> createdThenMerged = new ArrayList<>();
    lineage("CREATED", "MERGED", groups, before, createdThenMerged);
    createdThenMerged.sort(Comparator.comparing(event -> event.type() == type("CREATED")));
    events.addAll(createdThenMerged);
    if (blocks) {
      memberships("LEFT", before, groups, events);
      memberships("JOINED", groups, before, events);
    } else {
      assignments(homes(before), homes(groups), events);
    }
  }

  private Map<Long, Set<String>> assignIds(List<Set<String>> found) {
    List<Set<String>> now = new ArrayList<>(found);
    Map<Set<String>, List<String>> sorted = new HashMap<>();
    now.forEach(group -> sorted.put(group, group.stream().sorted(Ids.ORDER).toList()));
    now.sort(Comparator.comparing(sorted::get, Ids.PAIR_ORDER));
    List<Pair> pairs = new ArrayList<>();
    groups.forEach(
        (id, old) -> {
          for (int i = 0; i < now.size(); i++) {
            if (shared(old, now.get(i)) > 0) {
              pairs.add(new Pair(id, i, shared(old, now.get(i))));
            }
          }
        });
    pairs.sort(
        Comparator.comparingLong((Pair pair) -> -pair.shared())
            .thenComparingLong(Pair::before)
            .thenComparingInt(Pair::after));
    Map<Long, Set<String>> result = new TreeMap<>();
    boolean[] named = new boolean[now.size()];
    for (Pair pair : pairs) {
      if (!named[pair.after()] && !result.containsKey(pair.before())) {
        named[pair.after()] = true;
        result.put(pair.before(), now.get(pair.after()));
      }
    }
    for (int i = 0; i < named.length; i++) {
      if (!named[i]) {
        result.put(++lastId, now.get(i));
      }
    }
    return result;
  }

  private long shared(Set<String> a, Set<String> b) {
    long count = 0;
    for (String vertex : a.size() < b.size() ? a : b) {
      count += a.contains(vertex) && b.contains(vertex) ? 1 : 0;
    }
    return blocks && count < 2 ? 0 : count;
  }

  private void lineage(
      String withNone,
      String withSeveral,
      Map<Long, Set<String>> side,
      Map<Long, Set<String>> other,
      List<GraphEvent> events) {
    List<GraphEvent> related = new ArrayList<>();
    side.forEach(
        (id, group) -> {
          List<GraphEvent.Part> parts =
              other.entrySet().stream()
                  .filter(entry -> shared(group, entry.getValue()) > 0)
                  .map(entry -> new GraphEvent.Part(entry.getKey(), entry.getValue().size()))
                  .sorted(Comparator.comparingInt(part -> -part.size()))
                  .toList();
          if (parts.isEmpty()) {
            events.add(new GraphEvent.Group(type(withNone), id, group.size(), parts));
          } else if (parts.size() > 1) {
            related.add(new GraphEvent.Group(type(withSeveral), id, group.size(), parts));
          }
        });
    events.addAll(related);
  }

  private void memberships(
      String verb, Map<Long, Set<String>> in, Map<Long, Set<String>> notIn, List<GraphEvent> out) {
    in.forEach(
        (id, group) ->
            group.stream()
                .filter(vertex -> !notIn.getOrDefault(id, Set.of()).contains(vertex))
                .sorted(Ids.ORDER)
                .forEach(vertex -> out.add(new GraphEvent.Membership(type(verb), vertex, id))));
  }

  private void assignments(Map<String, Long> was, Map<String, Long> is, List<GraphEvent> events) {
    Set<String> changed = new TreeSet<>(Ids.ORDER);
    was.keySet().stream().filter(v -> !was.get(v).equals(is.get(v))).forEach(changed::add);
    is.keySet().stream().filter(v -> !was.containsKey(v)).forEach(changed::add);
    changed.forEach(
        v -> events.add(new GraphEvent.Assignment(type("ASSIGNED"), v, is.get(v), was.get(v))));
  }

  private static Map<String, Long> homes(Map<Long, Set<String>> groups) {
    Map<String, Long> homes = new HashMap<>();
    groups.forEach((id, group) -> group.forEach(vertex -> homes.put(vertex, id)));
    return homes;
  }

  private EventType type(String verb) {
    return EventType.valueOf(kind + "_" + verb);
  }
}
