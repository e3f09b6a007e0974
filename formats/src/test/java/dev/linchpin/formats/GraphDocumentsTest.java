package dev.linchpin.formats;

import static dev.linchpin.formats.testkit.ReadResult.DEFAULTS;
import static dev.linchpin.formats.testkit.ReadResult.assertRefused;
import static dev.linchpin.formats.testkit.ReadResult.changes;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.testkit.Flags;
import dev.linchpin.formats.testkit.ReadResult;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** GraphML, GML and node-link JSON. */
class GraphDocumentsTest {
  private static final ReadOptions DIRECTED = DEFAULTS.withGraph(true, false, false);
  private static final List<String> IDS =
      List.of("a", "7", "007", "b c", "\u00e9\ud83d\ude00", "<&>", "\"q\"", "[x]", "#1", "a\\b");

  private record Edge(String source, String target, double weight) {}

  private record Graph(boolean directed, List<String> nodes, List<Edge> edges) {
    static Graph of(Random random) {
      List<String> nodes = new ArrayList<>(IDS);
      Collections.shuffle(nodes, random);
      List<Edge> edges =
          Stream.generate(
                  () ->
                      new Edge(
                          nodes.get(random.nextInt(4)),
                          nodes.get(4 + random.nextInt(4)),
                          random.nextInt(9) / 4.0))
              .limit(random.nextInt(12))
              .toList();
      return new Graph(random.nextBoolean(), nodes, edges);
    }

    List<String> changes() {
      List<String> changes = new ArrayList<>(nodes.stream().map(id -> "+" + id).toList());
      for (Edge edge : edges) {
        String weight = edge.weight == 1 ? "" : "*" + edge.weight;
        changes.add("+" + edge.source + ">" + edge.target + weight);
        if (!directed) {
          changes.add("+" + edge.target + ">" + edge.source + weight);
        }
      }
      return changes;
    }

    /** The three forms, with this between the elements. */
    List<String> texts(String gap) {
      StringBuilder xml = new StringBuilder("<?xml version='1.0'?>" + gap);
      xml.append("<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>")
          .append(
              "<key id='d0' for='edge' attr.name='weight' attr.type='double'><default>1</default></key>")
          .append("<graph edgedefault='%sdirected'>".formatted(directed ? "" : "un"));
      StringBuilder gml = new StringBuilder("Creator \"x\" " + gap + "graph " + gap + "[ ");
      gml.append(directed ? "directed 1 " : "");
      StringJoiner jsonNodes = new StringJoiner("," + gap);
      StringJoiner jsonLinks = new StringJoiner("," + gap);
      for (String id : nodes) {
        xml.append("<node id=\"%s\"/>%s".formatted(entities(id), gap));
        gml.append("node [ id \"%s\" graphics [ x 1 ] ]%s".formatted(entities(id), gap));
        jsonNodes.add("{\"id\":%s}".formatted(quoted(id)));
      }
      for (Edge edge : edges) {
        String source = entities(edge.source);
        String target = entities(edge.target);
        String data = edge.weight == 1 ? "" : "<data key='d0'> " + edge.weight + "</data>";
        xml.append(
            "<edge source=\"%s\" target=\"%s\">%s</edge>%s".formatted(source, target, data, gap));
        gml.append(
            "edge[source \"%s\" target \"%s\" weight %s]%s"
                .formatted(source, target, edge.weight, gap));
        jsonLinks.add(
            "{\"source\":%s,\"target\":%s,\"weight\":%s}"
                .formatted(quoted(edge.source), quoted(edge.target), edge.weight));
      }
      String json =
          "{%s\"directed\": %s, \"graph\": {\"a\": [1]},%1$s\"nodes\": [%s], \"edges\" : [%s],\"n\":1}";
      return List.of(
          xml + "</graph></graphml>",
          gml + "]",
          json.formatted(gap, directed, jsonNodes, jsonLinks));
    }

    private static String entities(String id) {
      return id.replace("&", "&amp;")
          .replace("\"", "&quot;")
          .replace("<", "&lt;")
          .replace("\u00e9", "&#233;");
    }

    private static String quoted(String id) {
      return '"' + id.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }
  }

  @Property(tries = 50)
  void eachFormGivesTheNodesAndThenTheEdges(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Graph graph = Graph.of(random);
    Charset charset = random.nextBoolean() ? UTF_8 : StandardCharsets.UTF_16;
    for (String text : graph.texts(List.of("", "\n", "\r\n  ").get(random.nextInt(3)))) {
      assertThat(ReadResult.of(text.getBytes(charset), DIRECTED).clean())
          .as(text)
          .isEqualTo(String.join(" ", graph.changes()));
    }
  }

  @Property(tries = 150)
  void noDamageCrashesAReaderAndNoCutPassesForTheWhole(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    for (String text : Graph.of(random).texts("\n")) {
      byte[] bytes = text.getBytes(UTF_8);
      byte[] cut = Arrays.copyOf(bytes, 150 + random.nextInt(bytes.length - 150));
      assertThatThrownBy(() -> ReadResult.of(cut, DEFAULTS)).isInstanceOf(InputException.class);
      for (int i = random.nextInt(4); i >= 0; i--) {
        bytes[random.nextInt(bytes.length)] =
            (byte)
                (random.nextBoolean()
                    ? random.nextInt()
                    : "[]{}<>\"&,:/!?".charAt(random.nextInt(13)));
      }
      try (ChangeReader reader =
          Inputs.open("in", new ByteArrayInputStream(bytes), null, DEFAULTS)) {
        for (int steps = 0; reader.next(new ReadResult()); steps++) {
          assertThat(steps).isLessThan(bytes.length);
        }
      } catch (InputException refused) {
        assertThat(refused.getMessage()).startsWith("in").doesNotContain("\n");
      }
    }
  }

  @Test
  void anEdgesAttributesAreFieldsAsInAnyFormat() throws IOException {
    ReadOptions options = Flags.of("where kind=fibre; fields weight=km,edge=id; timed");
    for (String text :
        List.of(
            """
            <graphml><key id="k" for="edge" attr.name="kind"/><key id="km" for="all"/><key id="t" attr.name="time"/>
            <graph><node id="lone"/><edge id="e1" source="a" target="b"><data key="k">fibre</data>
            <data key="km">2.5</data><data key="t">2024-01-01</data></edge>
            <edge source="a" target="c"><data key="k">radio</data></edge></graph></graphml>""",
            """
            graph [ node [ id "lone" ] # a comment
            edge [ source "a" target "b" id "e1" kind "fibre" km 2.5 time "2024-01-01" ]
            edge [ source "a" target "c" kind "radio" ] ]""",
            """
            {"links": [{"source": "a", "target": "b", "id": "e1", "kind": "fibre", "km": 2.5, "time": "2024-01-01"},
            {"source": "a", "target": "c", "kind": "radio"}], "nodes": [{"id": "lone"}]}""")) {
      ReadResult read = ReadResult.of(text, options);
      assertThat(read.clean()).isEqualTo("+a>b#e1*2.5@1704067200000");
      assertThat(read.skipped).isEqualTo(1);
    }
  }

  @Test
  void graphmlMayNestGraphsMixDirectionsAndNameItsEncoding() throws IOException {
    String text =
        """
        <?xml version="1.0" encoding="ISO-8859-1"?><!-- made by hand -->
        <graphml><graph edgedefault="directed"><node id="\u00e9"><data key="x"><node id="no"/></data>
        <graph edgedefault="undirected"><edge source="a" target="b"/></graph></node>
        <edge source="c" target="d"/><hyperedge><endpoint node="a"/></hyperedge>
        <edge source="e" target="f" directed="false"/></graph></graphml>""";
    ReadResult read = ReadResult.of(text.getBytes(ISO_8859_1), DIRECTED);
    assertThat(read.changes).containsExactly("+\u00e9", "+a>b", "+b>a", "+c>d", "+e>f", "+f>e");
    assertThat(read.rejections).containsExactly("in:4 a GraphML hyperedge is not read");
  }

  @Test
  void linksMayGiveThePositionsOfNodesThatHaveNoId() throws IOException {
    String graph =
        "{\"nodes\":[{\"%1$s\":\"a\"},{\"%1$s\":\"b\"},{\"%1$s\":\"c\"}],\"links\":[{\"source\":%2$s,\"target\":%3$s}]}";
    assertThat(changes(graph.formatted("name", 0, 1))).isEqualTo("+0>1 +0 +1 +2");
    assertThat(changes(graph.formatted("name", "\"a\"", "\"b\""))).isEqualTo("+a>b +a +b +c");
    assertRefused(graph.formatted("name", 7, 8), DEFAULTS, "no id", "--ignore-columns nodes");
    assertRefused(graph.formatted("id", 0, 1), DEFAULTS, "positions");
  }

  @Test
  void aRecordWithAListOfLinksIsStillOneEdge() throws IOException {
    assertThat(changes("{\"links\":[{\"href\":\"x\"}],\"from\":1,\"to\":2}\n")).isEqualTo("+1>2");
    assertThat(changes("{\"links\":[{\"href\":\"x\"}],\"from\":{\"id\":1},\"to\":{\"id\":2}}\n"))
        .isEqualTo("+1>2");
    assertThat(
            changes(
                "{\"nodes\":[{\"id\":1},{\"id\":2}]}\n",
                Flags.of("fields source=nodes.0.id,target=nodes.1.id")))
        .isEqualTo("+1>2");
  }

  @Test
  void xmlLoadsNothingFromOutside(@TempDir Path folder) throws IOException {
    String secret = Files.writeString(folder.resolve("secret"), "hidden").toUri().toString();
    String dtd =
        Files.writeString(folder.resolve("dtd"), "<!ENTITY e 'hidden'>").toUri().toString();
    String body =
        "<graphml><key id='g' attr.name='graph'/><graph><edge source='a' target='%s'><data key='g'>%s</data></edge></graph></graphml>";
    for (String doctype :
        List.of(
            "<!DOCTYPE graphml [<!ENTITY e SYSTEM '%s'>]>".formatted(secret),
            "<!DOCTYPE graphml SYSTEM '%s'>".formatted(dtd),
            "<!DOCTYPE graphml [<!ENTITY %% p SYSTEM '%s'> %%p;]>".formatted(dtd),
            "<!DOCTYPE graphml [<!ENTITY d 'hidden'><!ENTITY e '&d;&d;'>]>")) {
      assertThat(changes(doctype + body.formatted("b", ""))).isEqualTo("+a>b");
      assertRefused(doctype + body.formatted("b", "&e;"), DEFAULTS, "entity");
      assertRefused(doctype + body.formatted("b&e;", ""), DEFAULTS, "entity");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          <graphml><key id="n"/><graph><edge source="1" target="2"/><edge source="x" target="y"><data key="n"> | </data></edge><edge source="3" target="4"/></graph></graphml>
          <graphml><key id="n"/><graph><edge source="1" target="2"/><edge source="x" target="y"><data key="n"><![CDATA[ | ]]></data></edge><edge source="3" target="4"/></graph></graphml>
          graph [ edge [ source 1 target 2 ] edge [ source 0 target 0 n " | " ] edge [ source 3 target 4 ] ]
          {"links":[{"source":1,"target":2},{"source":" | "},{"source":3,"target":4}]}
          """)
  @Tag("long")
  void anEdgeLargerThanTheHeapIsRejected(String before, String after) throws IOException {
    ReadResult read = ReadResult.of(Inputs.open("in", around(before, "x", after), null, DEFAULTS));
    assertThat(read.changes).containsExactly("+1>2", "+3>4");
    assertThat(read.rejections).containsExactly("in:1 " + Limits.RECORD_TOO_LONG);
  }

  @Test
  void whatAParserWouldHoldWholeEndsTheRun() {
    for (String start : List.of("<graphml><graph><node id='", "<graphml><!--")) {
      assertThatThrownBy(
              () -> ReadResult.of(Inputs.open("in", around(start, "x", ""), null, DEFAULTS)))
          .hasMessageContaining("longer than 1 MiB");
    }
    assertRefused("<graphml>" + "<a>".repeat(100), DEFAULTS, "nested past 64");
    assertRefused(
        "graph [ edge [ " + "a [ ".repeat(100_000) + "] ".repeat(100_002),
        DEFAULTS,
        "nested past 64");
  }

  /** With 300 MB in the middle. */
  private static InputStream around(String before, String filler, String after) {
    return new SequenceInputStream(
        Collections.enumeration(
            List.of(
                new ByteArrayInputStream(before.getBytes(UTF_8)),
                LimitsTest.repeated(filler, 300_000_000),
                new ByteArrayInputStream(after.getBytes(UTF_8)))));
  }
}
