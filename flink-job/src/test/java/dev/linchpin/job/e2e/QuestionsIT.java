package dev.linchpin.job.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.e2e.harness.ChildProcess;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The same questions to a running job, to {@code query -}, and to {@code query} one by one. */
@Tag("long")
class QuestionsIT {
  private static final String OPTIONS =
      " --window 9 --max-degree 3 --analyses components,biconnectivity,two-edge --state-dir state";

  /** A question as the words of {@code query}, as the fields of its JSON, and its answer. */
  private record Case(String words, String fields, String answer) {
    String line() {
      return json("{'id':'q','question':'%s',%s}\n".formatted(words.split(" ", -1)[0], fields));
    }
  }

  private static final List<Case> CASES =
      List.of(
          new Case(
              "what-if-vertex c",
              "'vertices':['c']",
              "'answer':{'cut_off':2,'members':['=e','d']}"),
          new Case(
              "what-if-edge a c b c --root d --limit 1",
              "'vertices':['a','c','b','c'],'root':'d','limit':1",
              "'root':'d','answer':{'cut_off':3,'members':['a']}"),
          new Case("path =e f", "'vertices':['=e','f']", "'answer':['=e','d','c','a','f']"),
          new Case("two-edge-connected a c", "'vertices':['a','c']", "'answer':true"),
          new Case("is-bridge c d", "'vertices':['c','d']", "'answer':true"),
          new Case("connected hub x", "'vertices':['hub','x']", "'answer':false"),
          new Case(
              "component hub",
              "'vertices':['hub']",
              "'answer':{'id':2,'size':1,'members':['hub']}"),
          new Case("weak-spots x", "'vertices':['x']", "'answer':[]"));

  @TempDir Path folder;

  @Test
  void allWaysOfAskingAgreeAndTheExportHasHubsAndCounts() throws Exception {
    // The second run is short, so it stays in the log, which a question must replay.
    Files.writeString(
        folder.resolve("first.csv"),
        "source,target\na,b\nb,c\nc,a\nc,d\nd,=e\nhub,x\nhub,y\nhub,z\ny,z\n");
    Files.writeString(
        folder.resolve("second.csv"), "op,source,target\nadd,a,f\nadd,hub,b\nremove,y,z\n");
    Files.write(folder.resolve("q.jsonl"), CASES.stream().map(Case::line).toList());
    ChildProcess.finished(folder, 0, "run --input first.csv" + OPTIONS);
    List<String> events =
        ChildProcess.finished(
                folder, 0, "run --input second.csv --queries q.jsonl --emit hub" + OPTIONS)
            .lines();

    assertThat(events.get(0))
        .isEqualTo(json("{'type':'hub.added','graph':'default','window':2,'vertex':'hub'}"));
    List<String> answers = events.subList(1, events.size());
    assertThat(answers)
        .zipSatisfy(CASES, (line, each) -> assertThat(line).endsWith(json(each.answer() + "}")));
    askLineByLine(answers);
    for (int i = 0; i < CASES.size(); i++) {
      assertThat(
              ChildProcess.finished(folder, 0, "query --state-dir state " + CASES.get(i).words())
                  .lines())
          .containsExactly(answers.get(i).replace(json("'id':'q',"), ""));
    }

    ChildProcess.finished(folder, 0, "export --state-dir state --output tables");
    assertThat(Files.readAllLines(folder.resolve("tables/hubs.csv")))
        .containsExactly("graph,window,vertex", "default,2,hub");
    assertThat(Files.readAllLines(folder.resolve("tables/two_edge_components.csv")))
        .hasSize(11)
        .startsWith("graph,window,vertex,component", "default,2,'=e,1");
    assertThat(Files.readAllLines(folder.resolve("tables/component_stats.csv")))
        .hasSize(6)
        .startsWith(
            "graph,window,component,size,edges,bridges,cut_vertices",
            "default,2,1,6,6,3,3",
            "default,2,2,1,0,0,0");
    assertThat(
            ChildProcess.finished(folder, 1, "run --input first.csv" + OPTIONS.replace('3', '4'))
                .err())
        .contains("--max-degree is 4 in this run, but the state was saved with 3");
  }

  /** Each answer must come while standard input is still open. */
  private void askLineByLine(List<String> answers) throws Exception {
    try (ChildProcess query = ChildProcess.linchpin(folder, "query --state-dir state -")) {
      try (Writer in = query.process.outputWriter(UTF_8)) {
        for (Case each : CASES) {
          int before = query.lines().size();
          in.write(each.line());
          in.flush();
          query.await("an answer", () -> query.lines().size() > before);
        }
        in.write(
            json(
                "\nwhy\n{'question':'what-if-edge','vertices':['a','d']}\n{'question':'summary','graph':'other'}"));
      }
      List<String> lines = query.awaitExit(3).lines();
      assertThat(lines.subList(0, answers.size())).isEqualTo(answers);
      assertThat(lines.subList(answers.size(), lines.size()))
          .satisfiesExactly(
              line -> assertThat(line).contains("input.rejected", "standard input:10"),
              line -> assertThat(line).contains("the graph has no edge between 'a' and 'd'"),
              line -> assertThat(line).contains("graph 'other' has no closed window"));
    }
  }

  private static String json(String quoted) {
    return quoted.replace('\'', '"');
  }
}
