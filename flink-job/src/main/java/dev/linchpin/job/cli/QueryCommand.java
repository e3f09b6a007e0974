package dev.linchpin.job.cli;

import dev.linchpin.connectors.json.AnswerJson;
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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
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
    footerHeading = "%nQuestions:%n")
final class QueryCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  @Mixin HelpFlag help = new HelpFlag();

  @Mixin private StateFlag state = new StateFlag();

  @Option(
      names = "--graph",
      paramLabel = "NAME",
      description = "Which graph, if there are several.")
  private @Nullable String graph;

  @Option(
      names = "--top",
      paramLabel = "N",
      description = "Weak spots to list. Default: ${DEFAULT-VALUE}.")
  private int top = QuestionKind.DEFAULT_TOP;

  @Option(
      names = "--limit",
      paramLabel = "N",
      description = "Members to list. Default: ${DEFAULT-VALUE}.")
  private int limit = QuestionKind.DEFAULT_LIMIT;

  @Parameters(index = "0", paramLabel = "QUESTION", description = "See below.")
  private String word = "";

  @Parameters(
      index = "1..*",
      paramLabel = "VERTEX",
      description = "Put -- before an id that starts with a hyphen.")
  private List<String> vertices = new ArrayList<>();

  /** The command, with the questions in its help. */
  static CommandSpec spec() {
    CommandSpec command = CommandSpec.forAnnotatedObject(new QueryCommand());
    command
        .usageMessage()
        .footer(
            Arrays.stream(QuestionKind.values())
                .map(QueryCommand::helpLine)
                .toArray(String[]::new));
    return command;
  }

  private static String helpLine(QuestionKind kind) {
    return "  %-18s %s"
        .formatted(kind.word() + " A B".substring(0, 2 * kind.vertices()), kind.help());
  }

  @Override
  public Integer call() throws IOException {
    Question asked = question();
    try (WorkFolder scratch = WorkFolder.temporary();
        SavedGraphs saved = state.open(scratch)) {
      Question question = asked.withGraph(saved.choose(graph));
      SavedGraphs.Graph loaded =
          saved
              .load(question.graph())
              .orElseThrow(() -> new Fatal(String.valueOf(Answers.noWindow(question).error())));
      JsonBuffer json = new JsonBuffer();
      try (DynamicGraph graph = loaded.graph()) {
        Answer answer = Answers.of(question, graph, loaded.window());
        if (answer.error() != null) {
          throw new Fatal(answer.error());
        }
        AnswerJson.write(answer, graph.counts(), json);
      }
      System.out.writeBytes(json.take());
      System.out.flush();
    }
    return Exit.DONE;
  }

  private Question question() {
    try {
      Choices.require(top >= 0 && limit >= 0, "--top and --limit cannot be negative");
      QuestionKind kind = QuestionKind.of(word);
      return Question.of(kind, kind.isRanking() ? top : limit, vertices.toArray(String[]::new));
    } catch (IllegalArgumentException e) {
      throw new ParameterException(Objects.requireNonNull(spec).commandLine(), e.getMessage(), e);
    }
  }
}
