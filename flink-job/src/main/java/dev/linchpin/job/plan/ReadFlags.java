package dev.linchpin.job.plan;

import dev.linchpin.formats.reading.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags that say how to read an input, where the input does not say it itself. */
public final class ReadFlags {
  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "ROLE",
      description =
          "The columns by position: op, source, target, time, until, weight, graph, edge, a name for --where or --fields, or _ to skip one.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--fields",
      split = ",",
      paramLabel = "ROLE=NAME",
      description =
          "Header names or JSON paths, such as source=user_id,target=friend.id. links.*.from reads each element of a list. dataset+id makes one id of two fields. edge=NAME gives edges ids; edge=@key takes the Kafka key.")
  private Map<String, String> fields = new LinkedHashMap<>();

  @Option(
      names = "--where",
      paramLabel = "CONDITION",
      description =
          "Keep the rows that pass, such as 'score>=0.9' or 'deleted_at='. Repeat it for \"and\".")
  private List<String> where = new ArrayList<>();

  @Option(
      names = "--id-spaces",
      split = ",",
      paramLabel = "NAME",
      description =
          "Sources and targets are numbered apart: with crm,shop the ids become crm:7 and shop:7.")
  private List<String> idSpaces = new ArrayList<>();

  @Option(
      names = "--ignore-ids",
      paramLabel = "ID[,ID...]",
      description = "Ids that make no edge, such as undefined,0; or @FILE, with one on each line.")
  private List<String> ignoredIds = new ArrayList<>();

  @Option(
      names = "--keep-ids",
      split = ",",
      paramLabel = "ID",
      description = "Ids that are real, though they look like placeholders; '*' stands for all.")
  private List<String> keptIds = new ArrayList<>();

  @Option(
      names = "--ignore-columns",
      split = ",",
      paramLabel = "NAME",
      description = "Columns that are meant to be left out, so that they raise no doubt.")
  private List<String> ignoredColumns = new ArrayList<>();

  @Option(
      names = "--ops",
      split = ",",
      paramLabel = "WORD=OP",
      description = "Further op words, such as linked=add,unlinked=remove.")
  private Map<String, String> ops = new LinkedHashMap<>();

  @Option(
      names = "--assume",
      split = ",",
      paramLabel = "WORD",
      description =
          "What you know of the input where its records cannot show it, such as fixed-ends. A run that stops names the word.")
  private List<String> assumptions = new ArrayList<>();

  @Option(
      names = "--separator",
      paramLabel = "CHAR",
      description = "A table's separator: one character, tab or space. Default: detected.")
  private @Nullable String separator;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The text's encoding. Default: UTF-8, or what a byte-order mark says.")
  private @Nullable String encoding;

  @Option(
      names = "--time-unit",
      paramLabel = "UNIT",
      description = "The unit of numeric times: d, s, ms, us or ns. Default: by their size.")
  private @Nullable String timeUnit;

  @Option(
      names = "--time-format",
      paramLabel = "PATTERN",
      description = "The pattern of written times, such as 'dd/MM/yyyy HH:mm'.")
  private @Nullable String timeFormat;

  /** Throws a {@link ParameterException} that names the flag with a wrong value. */
  public ReadOptions options() {
    try {
      ReadOptions options =
          ReadOptions.defaults()
              .withFields(fields)
              .withWhere(where)
              .withColumns(columns)
              .withOps(ops)
              .withAssumptions(assumptions)
              .withIdSpaces(idSpaces)
              .withKeptIds(keptIds)
              .withIgnoredColumns(ignoredColumns)
              .withIgnoredIds(ignored());
      options = separator == null ? options : options.withSeparator(separator);
      options = encoding == null ? options : options.withEncoding(encoding);
      options = timeUnit == null ? options : options.withTimeUnit(timeUnit);
      return timeFormat == null ? options : options.withTimeFormat(timeFormat);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(
          Objects.requireNonNull(command).commandLine(), e.getMessage(), e);
    }
  }

  /** Split here, since the parser would drop an empty id at the end. */
  private List<String> ignored() {
    List<String> ids = new ArrayList<>();
    for (String list : ignoredIds) {
      for (String id : list.split(",", -1)) {
        ids.addAll(id.startsWith("@") ? linesOf(id.substring(1)) : List.of(id.strip()));
      }
    }
    return ids;
  }

  private static List<String> linesOf(String file) {
    try {
      String text = Files.readString(Path.of(file)).replaceFirst("^\ufeff", "");
      return text.lines().map(String::strip).filter(id -> !id.isEmpty()).toList();
    } catch (IOException e) {
      String cause = Files.exists(Path.of(file)) ? "cannot be read as UTF-8 text" : "no such file";
      throw new IllegalArgumentException("--ignore-ids: " + file + ": " + cause, e);
    }
  }
}
