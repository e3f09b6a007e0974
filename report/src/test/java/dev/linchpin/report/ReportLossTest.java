package dev.linchpin.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.testkit.Seeds;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Clicks the weak spots of random graphs, and compares what is marked with brute force. */
@Tag("long")
class ReportLossTest extends BrowserTestBase {
  /** A line for each click: the spot's ends, the sentence, and the vertices that the marks show. */
  private static final String CLICK_SPOTS =
      """
      const [limit] = arguments;
      const all = (selector) => [...document.querySelectorAll(selector)];
      const keysOf = (selector) => new Set(all(selector).map((shape) => shape.__data__.key));
      const drawn = all("#forest .node.cut, #forest .grip");
      const stride = Math.ceil(drawn.length / limit);
      const centres = drawn.filter((shape) => !shape.__data__.parent).slice(-limit);
      const spots = [all("#spots tr[tabindex]"), centres, drawn.filter((_, i) => i % stride === 0)];
      return spots.flat().map((spot) => {
        view.isSpot = false;
        spot.dispatchEvent(new MouseEvent("click"));
        const [whole, holder] = [keysOf("#forest .node.cut-off"), keysOf("#forest .holder")];
        const marked = view.graph.names.filter((name, vertex) => {
          const { node } = locate(view.graph, view.frame, view.nodes, vertex);
          return node && (whole.has(node.key) || (holder.has(node.key) && node.id !== vertex));
        });
        const ends = view.selected.map((end) => view.graph.names[end]);
        return [ends.join(" "), document.getElementById("loss").textContent, marked.join(" ")].join("|");
      }).join("\\n");
      """;

  private static final Pattern SENTENCE =
      Pattern.compile("cuts off ([\\d,]+) vert\\w+: (.*?)( and [\\d,]+ more)?\\.");

  /** A graph whose blocks are cycles, with its events. */
  private static final class Case {
    final StringBuilder events = new StringBuilder();
    private final EventLog log = new EventLog(events, "g");
    private final Map<String, Set<String>> neighbours = new LinkedHashMap<>();
    private final Random random;

    /** In the order of ids, which is neither that of the texts nor that of arrival. */
    private final List<String> ids = new ArrayList<>();

    private final List<String> unused;

    Case(long seed) {
      random = new Random(Seeds.of("case " + seed));
      for (int number = -500; number < 1500; number++) {
        ids.add(Integer.toString(number));
      }
      List<String> texts = new ArrayList<>(List.of("9223372036854775808", "-0"));
      for (int i = 0; i < 1000; i++) {
        texts.addAll(List.of("0" + i, "V" + i, "v" + i));
      }
      Collections.sort(texts);
      ids.addAll(texts);
      unused = new ArrayList<>(ids);
      Collections.shuffle(unused, random);
    }

    Case trees(int count, int mostSteps) throws IOException {
      for (int tree = 0; tree < count; tree++) {
        List<String> vertices = new ArrayList<>(List.of(newVertex()));
        for (int steps = 1 + random.nextInt(mostSteps); steps > 0; steps--) {
          String from = vertices.get(random.nextInt(vertices.size()));
          vertices.addAll(hang(from, random.nextInt(3) > 0 ? 1 : 2 + random.nextInt(3)));
        }
      }
      return this;
    }

    /** Heavier than the trees and without a weak spot, so they crowd those out of the picture. */
    Case rings(int count, int size) throws IOException {
      for (int ring = 0; ring < count; ring++) {
        hang(newVertex(), size - 1);
      }
      return this;
    }

    /** Its sides all tie, and most are folded into the centre. */
    Case star(int arms, int armSize) throws IOException {
      String centre = newVertex();
      for (int arm = 0; arm < arms; arm++) {
        hang(centre, armSize);
      }
      return this;
    }

    private List<String> hang(String from, int count) throws IOException {
      List<String> cycle = new ArrayList<>(List.of(from));
      while (cycle.size() <= count) {
        cycle.add(newVertex());
      }
      for (int i = 0; i < cycle.size(); i++) {
        String next = cycle.get((i + 1) % cycle.size());
        neighbours.get(cycle.get(i)).add(next);
        neighbours.get(next).add(cycle.get(i));
      }
      if (count == 1) {
        log.bridge(from, cycle.get(1), true);
      } else {
        log.block(cycle);
      }
      return cycle.subList(1, cycle.size());
    }

    private String newVertex() throws IOException {
      String id = unused.remove(unused.size() - 1);
      neighbours.put(id, new HashSet<>());
      log.vertex(id);
      return id;
    }

    List<String> cutOff(List<String> ends) {
      Set<String> seen = new HashSet<>(ends.size() == 1 ? ends : List.of());
      List<List<String>> sides = new ArrayList<>();
      for (String start : ends.size() == 1 ? neighbours.get(ends.get(0)) : ends) {
        List<String> side = new ArrayList<>(seen.add(start) ? List.of(start) : List.of());
        for (int i = 0; i < side.size(); i++) {
          for (String next : neighbours.get(side.get(i))) {
            if (!(ends.contains(side.get(i)) && ends.contains(next)) && seen.add(next)) {
              side.add(next);
            }
          }
        }
        sides.add(side);
      }
      sides.sort(
          Comparator.<List<String>>comparingInt(side -> -side.size())
              .thenComparingInt(side -> side.stream().mapToInt(ids::indexOf).min().orElse(0)));
      return sides.stream().skip(1).flatMap(List::stream).toList();
    }
  }

  @Test
  void theMarkedVerticesAreThoseThatBruteForceCutsOff() throws IOException {
    for (long seed = 1; seed <= 3; seed++) {
      check("small trees " + seed, new Case(seed).trees(12, 5), 200);
      check("large trees " + seed, new Case(seed).trees(3, 300), 25);
      check("many trees " + seed, new Case(seed).trees(200, 4), 25);
    }
    check("a star of bridges", new Case(4).star(400, 1), 10);
    check("a star of blocks", new Case(5).star(400, 2), 10);
    check("light spots", new Case(6).rings(250, 12).trees(4, 3), 10);
  }

  private void check(String name, Case graph, int clicks) throws IOException {
    graph.log.close();
    open(graph.events.toString());
    assertThat(count("#forest .node, #forest .hull")).isLessThanOrEqualTo(DrawnForest.MAX_NODES);
    for (String line : String.valueOf(browser.executeScript(CLICK_SPOTS, clicks)).split("\n", -1)) {
      String[] parts = line.split("\\|", -1);
      String what = name + ": " + parts[1];
      List<String> expected = graph.cutOff(List.of(parts[0].split(" ", -1)));
      assertThat(parts[2].split(" ", -1)).as(what).containsExactlyInAnyOrderElementsOf(expected);
      Matcher sentence = SENTENCE.matcher(parts[1]);
      assertThat(sentence.find()).as(what).isTrue();
      assertThat(Integer.parseInt(sentence.group(1).replace(",", "")))
          .as(what)
          .isEqualTo(expected.size());
      assertThat(sentence.group(2).split(", ", -1))
          .as(what)
          .hasSize(Math.min(5, expected.size()))
          .doesNotHaveDuplicates()
          .isSubsetOf(expected);
    }
  }
}
