package dev.linchpin.sql.internal.adapter;

import dev.linchpin.core.internal.spi.registry.Registry;
import dev.linchpin.core.internal.spi.schema.ResultTable;
import dev.linchpin.flink.internal.output.TableOutput;
import dev.linchpin.sql.internal.rows.IdType;
import dev.linchpin.sql.internal.rows.ResultRows;
import java.util.List;
import java.util.function.Consumer;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.table.types.DataType;
import org.apache.flink.types.Row;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * One table of results, as a changelog out of the keyed operator.
 *
 * @param graphs null if there is only one graph
 */
public record ResultStream(String table, IdType vertices, @Nullable IdType graphs)
    implements TableOutput<Row> {

  /** The table that this output of the operator makes, with its primary key. */
  public Table toTable(StreamTableEnvironment env, SingleOutputStreamOperator<?> operator) {
    ResultTable result = Registry.table(table);
    DataType type = type();
    List<String> key =
        DataType.getFieldNames(type).subList(0, (graphs == null ? 0 : 1) + result.keyColumns());
    return env.fromChangelogStream(
        operator.getSideOutput(tag()),
        Schema.newBuilder().fromRowDataType(type).primaryKey(key).build(),
        ResultRows.modeOf(result));
  }

  @Override
  public OutputTag<Row> tag() {
    DataType type = type();
    return new OutputTag<>(
        identity(),
        Types.ROW_NAMED(
            DataType.getFieldNames(type).toArray(String[]::new),
            type.getChildren().stream()
                .map(field -> TypeInformation.of(field.getConversionClass()))
                .toArray(TypeInformation<?>[]::new)));
  }

  @Override
  public String identity() {
    return table + " as a Table";
  }

  @Override
  public Writer open(Consumer<Row> out) {
    return new ResultRows(Registry.table(table), vertices, graphs, out);
  }

  private DataType type() {
    return ResultRows.typeOf(Registry.table(table), vertices, graphs);
  }
}
