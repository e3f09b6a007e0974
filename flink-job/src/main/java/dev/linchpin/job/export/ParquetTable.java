package dev.linchpin.job.export;

import dev.linchpin.job.run.EarlierOutput;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.conf.ParquetConfiguration;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/**
 * A Parquet file with typed columns, and every id as it is. The library makes its subclasses name
 * Hadoop's {@code Configuration}, but given a configuration of its own it never loads that class.
 */
final class ParquetTable implements TableFile {
  // On the heap a dictionary takes ten times its page, and every table is open at once.
  private static final int PAGES_IN_A_BUFFER = 32;

  private final ParquetWriter<@Nullable Object[]> out;

  /** A row group, which is gathered on the heap, has about so many bytes. */
  ParquetTable(Path file, List<TableColumn> columns, long bufferBytes) throws IOException {
    int pageBytes =
        (int) Math.min(ParquetWriter.DEFAULT_PAGE_SIZE, bufferBytes / PAGES_IN_A_BUFFER);
    out =
        new Builder(file, new Rows(columns))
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
    out.write(row);
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  private static Type fieldOf(TableColumn column) {
    Type.Repetition repetition =
        column.isOptional() ? Type.Repetition.OPTIONAL : Type.Repetition.REQUIRED;
    var field =
        switch (column.type()) {
          case TEXT ->
              Types.primitive(PrimitiveTypeName.BINARY, repetition)
                  .as(LogicalTypeAnnotation.stringType());
          case WHOLE -> Types.primitive(PrimitiveTypeName.INT64, repetition);
          case DECIMAL -> Types.primitive(PrimitiveTypeName.DOUBLE, repetition);
          case TIME ->
              Types.primitive(PrimitiveTypeName.INT64, repetition)
                  .as(
                      LogicalTypeAnnotation.timestampType(
                          /* isAdjustedToUTC= */ true, LogicalTypeAnnotation.TimeUnit.MILLIS));
        };
    return field.named(column.name());
  }

  private static final class Rows extends WriteSupport<@Nullable Object[]> {
    private final List<TableColumn> columns;
    private @Nullable RecordConsumer consumer;

    Rows(List<TableColumn> columns) {
      this.columns = columns;
    }

    @Override
    public WriteContext init(ParquetConfiguration unused) {
      return new WriteContext(
          new MessageType("schema", columns.stream().map(ParquetTable::fieldOf).toList()),
          Map.of(EarlierOutput.PARQUET_KEY, "true"));
    }

    @Override
    @SuppressWarnings("deprecation") // It is abstract.
    public WriteContext init(Configuration unused) {
      return init(new PlainParquetConfiguration());
    }

    @Override
    public void prepareForWrite(RecordConsumer consumer) {
      this.consumer = consumer;
    }

    @Override
    public void write(@Nullable Object[] row) {
      RecordConsumer record = Objects.requireNonNull(consumer);
      record.startMessage();
      for (int index = 0; index < row.length; index++) {
        Object cell = row[index];
        TableColumn column = columns.get(index);
        if (cell != null) {
          record.startField(column.name(), index);
          switch (column.type()) {
            case TEXT ->
                record.addBinary(
                    Binary.fromConstantByteArray(cell.toString().getBytes(StandardCharsets.UTF_8)));
            case WHOLE, TIME -> record.addLong((Long) cell);
            case DECIMAL -> record.addDouble((Double) cell);
          }
          record.endField(column.name(), index);
        }
      }
      record.endMessage();
    }
  }

  private static final class Builder extends ParquetWriter.Builder<@Nullable Object[], Builder> {
    private final Rows rows;

    Builder(Path file, Rows rows) {
      super(new LocalOutputFile(file));
      this.rows = rows;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    protected WriteSupport<@Nullable Object[]> getWriteSupport(ParquetConfiguration unused) {
      return rows;
    }

    @Override
    @SuppressWarnings("deprecation") // It is abstract.
    protected WriteSupport<@Nullable Object[]> getWriteSupport(Configuration unused) {
      return rows;
    }
  }
}
