package dev.linchpin.job.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.parquet.schema.LogicalTypeAnnotation.stringType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.timestampType;

import dev.linchpin.job.run.EarlierOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** A Parquet file with typed columns, and every id as it is. */
final class ParquetTable implements TableFile {
  // On the heap a dictionary takes ten times its page, and every table is open at once.
  private static final int PAGES_IN_A_BUFFER = 32;

  private final ParquetWriter<Group> out;
  private final RowView view;

  /** A row group, which is gathered on the heap, has about so many bytes. */
  ParquetTable(Path file, List<TableColumn> columns, long bufferBytes) throws IOException {
    view = new RowView(columns);
    int pageBytes =
        (int) Math.min(ParquetWriter.DEFAULT_PAGE_SIZE, bufferBytes / PAGES_IN_A_BUFFER);
    // With a configuration and codecs of its own, the library loads no class of Hadoop.
    out =
        ExampleParquetWriter.builder(new LocalOutputFile(file))
            .withType((MessageType) view.getType())
            .withExtraMetaData(Map.of(EarlierOutput.PARQUET_KEY, "true"))
            .withConf(new PlainParquetConfiguration())
            .withCodecFactory(new SnappyPages())
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withRowGroupSize(bufferBytes)
            .withPageSize(pageBytes)
            .withDictionaryPageSize(pageBytes)
            .build();
  }

  @Override
  public void write(@Nullable Object[] row) throws IOException {
    view.cells = row;
    out.write(view);
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  private static Type fieldOf(TableColumn column) {
    var repetition = column.isOptional() ? Type.Repetition.OPTIONAL : Type.Repetition.REQUIRED;
    var whole = Types.primitive(PrimitiveTypeName.INT64, repetition);
    var field =
        switch (column.type()) {
          case TEXT -> Types.primitive(PrimitiveTypeName.BINARY, repetition).as(stringType());
          case WHOLE -> whole;
          case DECIMAL -> Types.primitive(PrimitiveTypeName.DOUBLE, repetition);
          case TIME -> whole.as(timestampType(/* isAdjustedToUTC= */ true, TimeUnit.MILLIS));
        };
    return field.named(column.name());
  }

  /** Shows the library each row in turn, where its own groups would copy every cell. */
  private static final class RowView extends SimpleGroup {
    private final List<TableColumn> columns;
    @Nullable Object[] cells = {};

    RowView(List<TableColumn> columns) {
      super(new MessageType("schema", columns.stream().map(ParquetTable::fieldOf).toList()));
      this.columns = columns;
    }

    @Override
    public int getFieldRepetitionCount(int column) {
      return cells[column] == null ? 0 : 1;
    }

    @Override
    public void writeValue(int column, int index, RecordConsumer record) {
      Object cell = Objects.requireNonNull(cells[column]);
      switch (columns.get(column).type()) {
        case TEXT ->
            record.addBinary(Binary.fromConstantByteArray(cell.toString().getBytes(UTF_8)));
        case WHOLE, TIME -> record.addLong((Long) cell);
        case DECIMAL -> record.addDouble((Double) cell);
      }
    }
  }
}
