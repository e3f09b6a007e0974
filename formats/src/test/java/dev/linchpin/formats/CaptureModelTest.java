package dev.linchpin.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.testkit.Flags;
import dev.linchpin.formats.testkit.ReadResult;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/** However a table is keyed, captured and read, a run that goes through ends in its graph. */
class CaptureModelTest {
  private static final Pattern CHANGE =
      Pattern.compile("([+-])(?:(\\d+)>(\\d+))?(?:#([^/]+))?(?:/(.+))?");

  private record Link(int id, int src, int dst, String state, String graph) {}

  /** A table with one row at most for each pair of ends, and the records of its changes. */
  private static final class Table {
    final Random random;
    final boolean keyedByEnds;
    final boolean keyedBySource;
    final boolean hasDefaults;
    final boolean fullIdentity;
    final boolean hasGraph;
    final boolean bothDirections;
    final String form;
    final List<Link> rows = new ArrayList<>();
    final List<String[]> records = new ArrayList<>();
    int lastId;

    Table(Random random) {
      this.random = random;
      keyedByEnds = random.nextBoolean();
      keyedBySource = !keyedByEnds && random.nextInt(3) == 0;
      hasDefaults = random.nextBoolean();
      fullIdentity = random.nextBoolean();
      hasGraph = random.nextInt(3) == 0;
      bothDirections = random.nextInt(3) == 0;
      form = pick(random, "envelope", "envelope", "rewrite", "null", "tombstone");
    }

    void change() {
      Link old = rows.isEmpty() ? null : rows.get(random.nextInt(rows.size()));
      int src = random.nextInt(3);
      int dst = bothDirections ? random.nextInt(3) : 3 + random.nextInt(3);
      boolean free =
          src != dst
              && rows.stream().noneMatch(r -> r.src == src && (keyedBySource || r.dst == dst));
      String state = pick(random, "ok", "ok", "new");
      String graph = hasGraph ? pick(random, "g", "h") : null;
      int kind = old == null ? 0 : random.nextInt(8);
      if (kind < 3 && free) {
        write("c", null, new Link(++lastId, src, dst, state, graph));
      } else if (kind == 3 || kind == 4) {
        write("d", old, null);
      } else if (kind == 5) {
        write("u", old, new Link(old.id, old.src, old.dst, state, old.graph));
      } else if (kind == 6) {
        write("u", old, new Link(old.id, old.src, old.dst, old.state, graph));
      } else if (kind == 7 && free && !keyedByEnds && !keyedBySource) {
        write("u", old, new Link(old.id, src, dst, old.state, old.graph));
      }
    }

    void write(String op, Link old, Link now) {
      rows.remove(old);
      Link row = now == null ? old : now;
      if (now != null) {
        rows.add(now);
      }
      String key =
          keyedByEnds
              ? "{'src':%d,'dst':%d}".formatted(row.src, row.dst)
              : keyedBySource ? "{'src':" + row.src + "}" : "{'id':" + row.id + "}";
      Link before = fullIdentity || old == null ? old : now != null ? null : keyAlone(old);
      String value =
          switch (form) {
            case "envelope" ->
                "{'op':'%s','before':%s,'after':%s,'source':{'connector':'postgresql'}}"
                    .formatted(op, json(before, ""), json(now, ""));
            case "rewrite" ->
                json(
                    now == null ? before : now,
                    ",'__op':'%s','__deleted':'%s'".formatted(op, now == null));
            default ->
                now == null && form.equals("tombstone") ? null : json(now, ",'__op':'" + op + "'");
          };
      records.add(
          new String[] {key.replace('\'', '"'), value == null ? null : value.replace('\'', '"')});
      if (now == null && form.equals("envelope")) {
        records.add(new String[] {key.replace('\'', '"'), null});
      }
    }

    Link keyAlone(Link row) {
      boolean keyedById = !keyedByEnds && !keyedBySource;
      int defaultEnd = !hasDefaults ? 0 : keyedById ? 7 : bothDirections ? 1 : 4;
      return new Link(
          keyedById ? row.id : 0,
          keyedById ? 0 : row.src,
          keyedByEnds ? row.dst : defaultEnd,
          "new",
          hasDefaults ? "g" : null);
    }

    String json(Link row, String marks) {
      if (row == null) {
        return "null";
      }
      String graph =
          !hasGraph ? "" : ",'graph':" + (row.graph == null ? null : "'" + row.graph + "'");
      return "{'id':%d,'src':%d,'dst':%d,'state':'%s'%s%s}"
          .formatted(row.id, row.src, row.dst, row.state, graph, marks);
    }
  }

  @Property(tries = 1250)
  void aRunEndsInTheTablesGraphOrSaysThatItCannot(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Table table = new Table(random);
    for (int steps = 2 + random.nextInt(14); steps > 0; steps--) {
      table.change();
    }
    boolean topic = random.nextBoolean();
    boolean tests = random.nextBoolean();
    String ids =
        pick(
            random,
            "_",
            "_",
            table.keyedByEnds ? "src+dst" : table.keyedBySource ? "src" : "id",
            topic ? "@key" : "_");
    ReadOptions options = Flags.of("fields edge=" + ids + (tests ? "; where state=ok" : ""));
    ReadResult read;
    try {
      read = topic ? readTopic(table, options, random) : readFiles(table, options, random);
    } catch (InputException stop) {
      Statistics.collect("stops");
      // A file stops if its first record is rejected.
      assertThat(stop.getMessage()).containsAnyOf("--assume", "in:1: the update");
      return;
    }
    if (!read.stops.isEmpty()) {
      Statistics.collect("the job stops");
      assertThat(read.stops.get(0)).contains("--assume");
      return;
    }
    Statistics.collect(read.rejections.isEmpty() ? "right" : "rejects");
    Statistics.coverage(share -> share.check("right").percentage(percent -> percent > 50));
    if (read.rejections.isEmpty()) {
      assertThat(graphOf(read))
          .as("%s, topic %s: %s", ids, topic, table.records.stream().map(r -> r[1]).toList())
          .isEqualTo(
              table.rows.stream()
                  .filter(row -> !tests || row.state.equals("ok"))
                  .map(row -> link(row.graph, row.src, row.dst))
                  .collect(Collectors.toSet()));
    }
  }

  /** Each file is read by a run of its own. */
  private static ReadResult readFiles(Table table, ReadOptions options, Random random)
      throws IOException {
    ReadResult read = new ReadResult();
    List<String[]> records = table.records;
    for (int from = 0, to; from < records.size(); from = to) {
      to = Math.min(records.size(), from + 1 + random.nextInt(20));
      while (to < records.size()
          && (records.get(to)[1] == null || records.get(to)[1].equals("null"))) {
        to++;
      }
      String text =
          records.subList(from, to).stream()
              .map(r -> String.valueOf(r[1]))
              .collect(Collectors.joining("\n"));
      read.all(Inputs.open("in", new ByteArrayInputStream(text.getBytes(UTF_8)), null, options));
    }
    return read;
  }

  /** A restart forgets the rows, but for what the job keeps of them. */
  private static ReadResult readTopic(Table table, ReadOptions options, Random random)
      throws IOException {
    List<TopicRecord> records =
        table.records.stream().map(r -> ReadResult.record(r[0], r[1])).toList();
    ReadResult read = new ReadResult();
    RecordParser parser = null;
    for (int i = 0; i < records.size(); i++) {
      if (parser == null || random.nextInt(8) == 0) {
        List<TopicRecord> earlier = records.subList(0, i);
        parser = new RecordParser("topic", options, null);
        parser.sampleBy(
            () -> earlier.stream().filter(each -> !RecordParser.isNull(each.value())).toList());
      }
      parser.parse(records.get(i), ChangeColumns.NO_TIME, () -> "here", read);
    }
    return read;
  }

  private static Set<String> graphOf(ReadResult read) {
    Map<String, String> links = new HashMap<>();
    for (String change : read.changes) {
      Matcher parts = CHANGE.matcher(change);
      assertThat(parts.matches()).as(change).isTrue();
      String link =
          parts.group(2) == null
              ? null
              : link(
                  parts.group(5),
                  Integer.parseInt(parts.group(2)),
                  Integer.parseInt(parts.group(3)));
      String name = parts.group(4) == null ? link : parts.group(5) + "#" + parts.group(4);
      links.put(name, parts.group(1).equals("+") ? link : null);
    }
    return links.values().stream().filter(Objects::nonNull).collect(Collectors.toSet());
  }

  private static String link(String graph, int one, int other) {
    return graph + " " + Math.min(one, other) + "-" + Math.max(one, other);
  }

  private static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
