package dev.linchpin.job.cli;

import dev.linchpin.connectors.json.AnswerJson;
import dev.linchpin.connectors.json.QuestionJson;
import dev.linchpin.flink.LinchpinEvent.Answer;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.QuestionKind;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.output.Answers;
import dev.linchpin.flink.internal.output.JsonBuffer;
import dev.linchpin.job.run.ExitStatus;
import dev.linchpin.savedstate.SavedGraphs;
import dev.linchpin.savedstate.WorkFolder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Answers a question from saved state, or those of standard input. */
@Command(
    name = "query",
    sortOptions = false,
    description = "Ask a saved graph a question, also while a job is running on it.",
    footerHeading = "%nQuestions:%n")
final class QueryCommand extends Subcommand.OnState {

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

  @Option(
      names = "--root",
      paramLabel = "VERTEX",
      description =
          "For a what-if: who could no longer reach this vertex. Default: the largest part.")
  private @Nullable String root;

  @Parameters(
      index = "0",
      paramLabel = "QUESTION",
      description = "See below; or - for many, one JSON object a line on standard input.")
  private String word = "";

  @Parameters(
      index = "1..*",
      paramLabel = "VERTEX",
      description = "Put -- before an id that starts with a hyphen.")
  private List<String> vertices = new ArrayList<>();

  /** The command, with the questions in its help. */
  static CommandSpec spec() {
    CommandSpec command = CommandSpec.forAnnotatedObject(new QueryCommand());
    Stream<String> lines =
        Stream.of(QuestionKind.values())
            .map(kind -> "  %-25s %s".formatted(kind.synopsis(), kind.help()));
    command.usageMessage().footer(lines.toArray(String[]::new));
    return command;
  }

  @Override
  public Integer call() throws IOException {
    require(top >= 0 && limit >= 0, "--top and --limit cannot be negative");
    Question asked = word.equals("-") ? null : parse(this::question);
    require(
        asked != null || (vertices.isEmpty() && root == null),
        "with -, each line names its own vertices and root");
    try (WorkFolder scratch = WorkFolder.temporary();
        SavedGraphs saved = SavedGraphs.open(stateDir, scratch, /* withShards= */ false)) {
      if (asked == null) {
        String usual = graph == null ? saved.usual() : saved.choose(graph);
        var defaults = new QuestionJson.Defaults(usual, 0, top, limit);
        return new QuestionLines(saved, defaults).answer(System.in, System.out);
      }
      Question question = asked.withGraph(saved.choose(graph));
      SavedGraphs.Graph loaded =
          saved
              .loadToAsk(question.graph(), question.kind().reads())
              .orElseThrow(
                  () -> new FatalException(String.valueOf(Answers.noWindow(question).error())));
      JsonBuffer json = new JsonBuffer();
      Answer answer = loaded.answer(question);
      if (answer.error() != null) {
        throw new FatalException(answer.error());
      }
      AnswerJson.write(answer, json);
      System.out.writeBytes(json.take());
      System.out.flush();
    }
    return ExitStatus.DONE;
  }

  private Question question() {
    QuestionKind kind = QuestionKind.of(word);
    int count = kind.isRanking() ? top : limit;
    Question question = Question.of(kind, count, vertices.toArray(String[]::new));
    return root == null ? question : question.withRoot(root);
  }
}
