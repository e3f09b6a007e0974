package dev.linchpin.formats.binary;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/** Random records of one schema, plain or Debezium's, with options that use their fields. */
record RandomRecords(Schema schema, List<Map<String, Object>> records, String options) {
  private static final Schema PLAIN =
      Writers.schema(
          Writers.record(
                  "Edge",
                  "op:['null','string']; user:['null',%s]; friend:['null','Person']; id:['null','long']; score:['null','double']; ok:['null','boolean']; city:['null','string']; ts:'long'; ends:{'type':'array','items':'long'}; costs:{'type':'map','values':'double'}"
                      .replace("%s", "PERSON"))
              .replace("PERSON", Writers.record("Person", "id:['null','long']; name:'string'")));

  private static final Schema CAPTURED =
      Writers.schema(
          Writers.record(
                  "Envelope",
                  "before:['null',ROW]; after:['null','Value']; source:SOURCE; op:'string'; ts_ms:'long'")
              .replace(
                  "ROW",
                  Writers.record(
                      "Value",
                      "id:'long'; src:['null','long']; dst:['null','string']; score:['null','double']; city:['null','string']"))
              .replace(
                  "SOURCE",
                  Writers.record("Origin", "connector:'string'; ts_ms:'long'; table:'string'")));

  static RandomRecords of(Random random) {
    boolean captured = random.nextBoolean();
    List<Map<String, Object>> records =
        Stream.generate(() -> captured ? captured(random) : plain(random)).limit(60).toList();
    // The rows are of no one table, so that the records would contradict each other.
    List<String> options = new ArrayList<>(List.of("trusting"));
    Stream.of("edge=id", "graph=city", "weight=score", "where:score>=0.5", "timed")
        .filter(unused -> random.nextBoolean())
        .forEach(options::add);
    options.add(
        captured
            ? pick(random, "", "where:source.table=links", "source=city+src")
            : pick(
                random,
                "",
                "source=ends.0 target=ends.2 ignoring-ends",
                "target=friend.name",
                "where:ok=true",
                "weight=costs.km"));
    return new RandomRecords(captured ? CAPTURED : PLAIN, records, String.join(" ", options));
  }

  List<String> json() {
    return records.stream()
        .map(record -> new ObjectMapper().valueToTree(record).toString())
        .toList();
  }

  private static Map<String, Object> plain(Random random) {
    Map<String, Object> record = new LinkedHashMap<>();
    record.put("op", pick(random, "add", "add", "remove", "unfriend", "poke", null));
    for (String end : List.of("user", "friend")) {
      Map<String, Object> person = new LinkedHashMap<>();
      person.put("id", number(random));
      person.put("name", text(random));
      record.put(end, random.nextInt(12) == 0 ? null : person);
    }
    record.put("id", number(random));
    record.put("score", score(random));
    record.put("ok", pick(random, true, true, false, null));
    record.put("city", pick(random, "Oslo", "K\u00f6ln", null));
    record.put("ts", 1_700_000_000L + random.nextInt(100));
    record.put("ends", random.longs(pick(random, 0, 2, 3, 3, 40), -3, 9).boxed().toList());
    record.put(
        "costs",
        pick(random, Map.of(), Map.of("km", 2.5), new TreeMap<>(Map.of("eur", 1.0, "km", 3.0))));
    return record;
  }

  private static Map<String, Object> captured(Random random) {
    String op = pick(random, "c", "r", "u", "u", "d", "t");
    Map<String, Object> origin = new LinkedHashMap<>();
    origin.put("connector", "postgresql");
    origin.put("ts_ms", 1_700_000_000_000L + random.nextInt(100));
    origin.put("table", pick(random, "links", "links", "other"));
    Map<String, Object> record = new LinkedHashMap<>();
    record.put(
        "before", op.equals("d") || (op.equals("u") && random.nextInt(4) > 0) ? row(random) : null);
    record.put("after", op.matches("[cru]") ? row(random) : null);
    record.put("source", origin);
    record.put("op", op);
    record.put("ts_ms", 1_800_000_000_000L);
    return record;
  }

  private static Map<String, Object> row(Random random) {
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("id", (long) random.nextInt(9));
    row.put("src", number(random));
    row.put("dst", text(random));
    row.put("score", score(random));
    // A file remembers the graph of an id for its delete, and a topic cannot.
    row.put("city", pick(random, "Oslo", "K\u00f6ln"));
    return row;
  }

  private static Long number(Random random) {
    return pick(random, 0L, 1L, 2L, 3L, -7L, 300L, 1L << 40, Long.MAX_VALUE, Long.MIN_VALUE, null);
  }

  private static String text(Random random) {
    return pick(random, "ana", "ben", "7", "007", "a,\"b\"", "\u00e9\ud83d\ude00", "");
  }

  private static Double score(Random random) {
    return pick(random, 0.0, 0.25, 0.5, 0.9, 1.234, 7.0, 1e-9, 3e30, null);
  }

  @SafeVarargs
  static <T> T pick(Random random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
