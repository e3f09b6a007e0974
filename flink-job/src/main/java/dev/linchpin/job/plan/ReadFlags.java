package dev.linchpin.job.plan;

import dev.linchpin.formats.reading.ReadOptions;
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
          "The columns by position: op, source, target, time, until, weight, graph, or _ to skip one.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--fields",
      split = ",",
      paramLabel = "ROLE=NAME",
      description = "Header names or JSON paths, such as source=user_id,target=friend.id.")
  private Map<String, String> fields = new LinkedHashMap<>();

  @Option(
      names = "--ops",
      split = ",",
      paramLabel = "WORD=OP",
      description = "Further op words, such as linked=add,unlinked=remove.")
  private Map<String, String> ops = new LinkedHashMap<>();

  @Option(
      names = "--separator",
      paramLabel = "CHAR",
      description = "A table's separator: one character, tab or space. Default: detected.")
  private @Nullable String separator;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The text's encoding. Default: UTF-8, UTF-16 or Windows-1252, detected.")
  private @Nullable String encoding;

  @Option(
      names = "--time-unit",
      paramLabel = "UNIT",
      description = "The unit of numeric times: s, ms, us or ns. Default: by their size.")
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
          ReadOptions.defaults().withColumns(columns).withFields(fields).withOps(ops);
      options = separator == null ? options : options.withSeparator(separator);
      options = encoding == null ? options : options.withEncoding(encoding);
      options = timeUnit == null ? options : options.withTimeUnit(timeUnit);
      return timeFormat == null ? options : options.withTimeFormat(timeFormat);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(
          Objects.requireNonNull(command).commandLine(), e.getMessage(), e);
    }
  }
}
