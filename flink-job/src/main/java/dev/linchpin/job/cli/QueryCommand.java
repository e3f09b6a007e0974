package dev.linchpin.job.cli;

import dev.linchpin.connectors.json.AnswerJson;
import dev.linchpin.connectors.json.QuestionJson;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.flink.LinchpinEvent.Answer;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.QuestionKind;
import dev.linchpin.flink.internal.failure.Fatal;
import dev.linchpin.flink.internal.json.JsonBuffer;
import dev.linchpin.flink.internal.output.Answers;
import dev.linchpin.job.plan.Choices;
import dev.linchpin.job.run.Exit;
import dev.linchpin.savedstate.SavedGraphs;
import dev.linchpin.savedstate.WorkFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Answers one question from saved state. */
@Command(
    name = "query",
    sortOptions = false,
    description = "Ask a saved graph a question, also while a job is running on it.",
    footerHeading = "%nQuestions:%n",
    footer = {
      "  connected A B      whether a path joins them",
      "  biconnected A B    whether they lie in one block",
      "  same-scc A B       whether each reaches the other",
      "  is-bridge A B      whether the loss of this edge would part its ends",
      "  is-cut-vertex A    whether its loss would split its component",
      "  component A        its component's id, size and members",
      "  separators A B     the cut vertices and bridges on every path between them",
      "  weak-spots         the bridges and cut vertices that cut off the most",
      "  summary            the graph's counts"
    })
final class QueryCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Option(
      names = "--state-dir",
      required = true,
      paramLabel = "DIR",
      description = "The folder that a run keeps its state in.")
  private Path stateDir = Path.of("");

  @Option(
      names = "--graph",
      paramLabel = "NAME",
      description = "Which graph, if there are several.")
  private @Nullable String graph;

  @Option(names = "--top", paramLabel = "N", description = "Weak spots to list. Default: 10.")
  private int top = QuestionJson.DEFAULT_TOP;

  @Option(names = "--limit", paramLabel = "N", description = "Members to list. Default: 100.")
  private int limit = QuestionJson.DEFAULT_LIMIT;

  @Parameters(index = "0", paramLabel = "QUESTION", description = "See below.")
  private String word = "";

  @Parameters(
      index = "1..*",
      paramLabel = "VERTEX",
      description = "Put -- before an id that starts with a hyphen.")
  private List<String> vertices = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    Question asked = question();
    try (WorkFolder scratch = WorkFolder.temporary();
        SavedGraphs saved = SavedGraphs.open(stateDir, scratch)) {
      Question question = asked.withGraph(saved.choose(graph));
      Answer answer =
          saved
              .load(question.graph())
              .map(loaded -> answer(question, loaded))
              .orElseGet(() -> Answers.noWindow(question));
      if (answer.error() != null) {
        throw new Fatal(answer.error());
      }
      JsonBuffer json = new JsonBuffer();
      AnswerJson.write(answer, saved.options().analyses(), json);
      System.out.writeBytes(json.take());
      System.out.flush();
    }
    return Exit.DONE;
  }

  private Question question() {
    try {
      Choices.require(top >= 0 && limit >= 0, "--top and --limit cannot be negative");
      QuestionKind kind = QuestionKind.of(word);
      return Question.of(
          kind, kind == QuestionKind.WEAK_SPOTS ? top : limit, vertices.toArray(String[]::new));
    } catch (IllegalArgumentException e) {
      throw new ParameterException(Objects.requireNonNull(spec).commandLine(), e.getMessage(), e);
    }
  }

  private static Answer answer(Question question, SavedGraphs.Graph saved) {
    try (DynamicGraph graph = saved.graph()) {
      return Answers.of(question, graph, saved.window());
    }
  }
}
