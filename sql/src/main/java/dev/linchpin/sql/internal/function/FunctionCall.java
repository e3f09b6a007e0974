package dev.linchpin.sql.internal.function;

import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Option;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.internal.spi.option.Wording;
import dev.linchpin.core.internal.spi.registry.Registry;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.WindowSize;
import dev.linchpin.sql.internal.rows.EdgeColumns;
import dev.linchpin.sql.internal.rows.InputColumn;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.types.inference.CallContext;
import org.apache.flink.table.types.inference.StaticArgument;
import org.apache.flink.table.types.inference.StaticArgumentTrait;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeFamily;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.types.ColumnList;
import org.apache.flink.types.Row;

/**
 * One call of a function, with its arguments checked. A wrong one is a {@link ValidationException}.
 *
 * @param keys the positions of the columns of PARTITION BY
 * @param wholeUpdates whether the first half of an update waits for the second
 */
record FunctionCall(
    EdgeColumns columns, List<Integer> keys, Settings settings, boolean wholeUpdates)
    implements Serializable {
  private static final String SOURCE = "source";
  private static final String TARGET = "target";
  private static final String WEIGHT = "weight";
  private static final String WHOLE_UPDATES = "whole_updates";
  private static final Wording ARGUMENTS = new Arguments();

  private record Arguments() implements Wording {
    @Override
    public String name(Option<?> option) {
      return option.name().replace('-', '_');
    }

    @Override
    public <T> String choice(Option<T> option, T value) {
      return name(option) + " => " + option.syntax().format().apply(value);
    }
  }

  /** The arguments of a table's function. Queries may give them in order, so add at the end. */
  static List<StaticArgument> signature(String table) {
    List<StaticArgument> arguments = new ArrayList<>();
    arguments.add(
        StaticArgument.table(
            "edges",
            Row.class,
            /* isOptional= */ false,
            EnumSet.of(
                StaticArgumentTrait.SET_SEMANTIC_TABLE,
                StaticArgumentTrait.OPTIONAL_PARTITION_BY,
                StaticArgumentTrait.SUPPORT_UPDATES,
                StaticArgumentTrait.REQUIRE_UPDATE_BEFORE,
                StaticArgumentTrait.REQUIRE_FULL_DELETE)));
    arguments.add(StaticArgument.scalar(SOURCE, DataTypes.DESCRIPTOR(), true));
    arguments.add(StaticArgument.scalar(TARGET, DataTypes.DESCRIPTOR(), true));
    if (Registry.needsWeights(table)) {
      arguments.add(StaticArgument.scalar(WEIGHT, DataTypes.DESCRIPTOR(), true));
    }
    if (table.equals("bridges") || table.equals("two_edge_components")) {
      arguments.add(
          StaticArgument.scalar(
              ARGUMENTS.name(GraphOptions.PARALLEL_EDGES), DataTypes.BOOLEAN(), true));
    }
    arguments.add(StaticArgument.scalar(WHOLE_UPDATES, DataTypes.BOOLEAN(), true));
    arguments.add(
        StaticArgument.scalar(ARGUMENTS.name(Settings.MEMORY_BUDGET), DataTypes.STRING(), true));
    return arguments;
  }

  static FunctionCall of(String table, CallContext context) {
    Given given =
        new Given(signature(table).stream().map(StaticArgument::getName).toList(), context);
    RowType edges = (RowType) context.getArgumentDataTypes().get(0).getLogicalType();
    boolean weighted =
        Registry.needsWeights(table)
            && (edges.getFieldIndex(WEIGHT) >= 0
                || given.value(WEIGHT, ColumnList.class).isPresent());
    EdgeColumns columns =
        new EdgeColumns(
            given.column(SOURCE, edges),
            given.column(TARGET, edges),
            weighted ? given.column(WEIGHT, edges) : null);
    List<Integer> keys =
        Arrays.stream(context.getTableSemantics(0).orElseThrow().partitionByColumns())
            .boxed()
            .toList();
    keys.forEach(position -> requirePlain(edges, position));
    return new FunctionCall(columns, keys, settings(table, given), given.flag(WHOLE_UPDATES));
  }

  private static Settings settings(String table, Given given) {
    Options options =
        new Options(ARGUMENTS)
            .with(Settings.WINDOW, WindowSize.count(1))
            .with(GraphOptions.ANALYSES, Set.of(Registry.analysisOf(table).orElseThrow()))
            .with(GraphOptions.DIRECTED, Registry.needsDirections(table))
            .with(
                GraphOptions.PARALLEL_EDGES,
                given.flag(ARGUMENTS.name(GraphOptions.PARALLEL_EDGES)));
    Optional<String> budget = given.value(ARGUMENTS.name(Settings.MEMORY_BUDGET), String.class);
    try {
      return new Settings(
              budget.isEmpty() ? options : options.withWord(Settings.MEMORY_BUDGET, budget.get()))
          .forRows();
    } catch (IllegalArgumentException e) {
      // The SQL client shows only the last cause.
      throw new ValidationException(e.getMessage());
    }
  }

  /** The cache finds a graph by Java's equality, which is Flink's only for plain values. */
  private static void requirePlain(RowType edges, int position) {
    String name = edges.getFieldNames().get(position);
    LogicalType type = edges.getTypeAt(position);
    if (!type.is(LogicalTypeFamily.PREDEFINED)) {
      throw new ValidationException(
          "the column '%s' of PARTITION BY is %s, but a graph is named by plain values"
              .formatted(name, type.asSummaryString()));
    }
  }

  private record Given(List<String> names, CallContext context) {
    <T> Optional<T> value(String name, Class<T> type) {
      int position = names.indexOf(name);
      if (position < 0 || context.isArgumentNull(position)) {
        return Optional.empty();
      }
      Optional<T> value = context.getArgumentValue(position, type);
      if (value.isEmpty()) {
        throw new ValidationException("the argument " + name + " must be a literal");
      }
      return value;
    }

    boolean flag(String name) {
      return value(name, Boolean.class).orElse(false);
    }

    InputColumn column(String argument, RowType edges) {
      List<String> named =
          value(argument, ColumnList.class).map(ColumnList::getNames).orElse(List.of(argument));
      if (named.size() != 1) {
        throw new ValidationException(
            "the argument %s takes one column, and has %d".formatted(argument, named.size()));
      }
      return InputColumn.of(
          edges, named.get(0), "name the %s by %1$s => DESCRIPTOR(...)".formatted(argument));
    }
  }
}
