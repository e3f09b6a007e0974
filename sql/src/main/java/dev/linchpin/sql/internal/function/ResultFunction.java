package dev.linchpin.sql.internal.function;

import static java.util.Objects.requireNonNull;

import dev.linchpin.core.internal.spi.registry.Registry;
import dev.linchpin.sql.internal.rows.IdType;
import dev.linchpin.sql.internal.rows.ResultRows;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Optional;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.dataview.ListView;
import org.apache.flink.table.api.dataview.MapView;
import org.apache.flink.table.catalog.DataTypeFactory;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.functions.ChangelogFunction;
import org.apache.flink.table.functions.FunctionContext;
import org.apache.flink.table.functions.ProcessTableFunction;
import org.apache.flink.table.functions.SpecializedFunction;
import org.apache.flink.table.functions.UserDefinedFunction;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.inference.StateTypeStrategy;
import org.apache.flink.table.types.inference.TypeInference;
import org.apache.flink.types.Row;
import org.jspecify.annotations.Nullable;

/** The function that gives one table of results. The planner makes a copy for each call. */
public class ResultFunction extends ProcessTableFunction<Row>
    implements ChangelogFunction, SpecializedFunction {
  private static final long serialVersionUID = 1;

  private final String table;
  private final @Nullable FunctionCall call;
  private final int slots;
  private transient @Nullable RowProcessor processor;

  /** For the table of this name. */
  protected ResultFunction(String table) {
    this(table, null, 1);
  }

  private ResultFunction(String table, @Nullable FunctionCall call, int slots) {
    this.table = table;
    this.call = call;
    this.slots = slots;
  }

  @Override
  public TypeInference getTypeInference(DataTypeFactory types) {
    // Savepoints hold the states by these names.
    LinkedHashMap<String, StateTypeStrategy> states = new LinkedHashMap<>();
    states.put("pages", lasting(MapView.newMapViewDataType(DataTypes.BIGINT(), DataTypes.BYTES())));
    states.put("journal", lasting(ListView.newListViewDataType(DataTypes.BYTES())));
    return TypeInference.newBuilder()
        .staticArguments(FunctionCall.signature(table))
        .stateTypeStrategies(states)
        .outputTypeStrategy(
            context -> {
              IdType vertices = FunctionCall.of(table, context).columns().vertexType();
              return Optional.of(ResultRows.typeOf(Registry.table(table), vertices, null));
            })
        .build();
  }

  @Override
  public ChangelogMode getChangelogMode(ChangelogContext context) {
    return ResultRows.modeOf(Registry.table(table));
  }

  @Override
  public UserDefinedFunction specialize(SpecializedContext context) {
    FunctionCall checked = FunctionCall.of(table, context.getCallContext());
    return new ResultFunction(table, checked, slots(context.getConfiguration()));
  }

  @Override
  public void open(FunctionContext context) {
    int subtasks = Math.min(slots, context.getTaskInfo().getNumberOfParallelSubtasks());
    MetricGroup metrics = context.getMetricGroup().addGroup("linchpin");
    processor =
        new RowProcessor(
            Registry.table(table), requireNonNull(call), subtasks, metrics, this::collect);
  }

  /** Takes one row of the edges. The other arguments were read when the query was planned. */
  public void eval(
      Context context,
      MapView<Long, byte[]> pages,
      ListView<byte[]> journal,
      Row edge,
      @Nullable Object... unused)
      throws Exception {
    requireNonNull(processor).accept(pages, journal, edge);
  }

  /** A graph that lost some of its pages to {@code table.exec.state.ttl} could not be loaded. */
  private static StateTypeStrategy lasting(DataType type) {
    return StateTypeStrategy.of(context -> Optional.of(type), Duration.ZERO);
  }

  /** A local cluster has a slot for every subtask, unless it is told otherwise. */
  private static int slots(ReadableConfig config) {
    boolean local = config.getOptional(DeploymentOptions.TARGET).orElse("local").equals("local");
    return config
        .getOptional(TaskManagerOptions.NUM_TASK_SLOTS)
        .orElse(local ? Integer.MAX_VALUE : 1);
  }
}
