package dev.linchpin.formats.avro;

import dev.linchpin.formats.container.Partitions;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.FlatSource;
import dev.linchpin.formats.nested.NestedDecoder;
import dev.linchpin.formats.nested.NestedReader;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.spi.FileStart;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;

/** The records of a container file. */
final class AvroFileRecords implements FlatSource {
  private final AvroBlocks blocks;
  private final Schema schema;
  private final AvroInput input = new AvroInput();
  private final AvroFlattener flattener;
  private final FlatRecord record;
  private final Map<String, String> partitions;
  private final boolean namesType;
  private long left;
  private long number;

  private AvroFileRecords(FileStart file, ReadOptions options, FlatRecord record)
      throws IOException, BadRecord {
    this.record = record;
    blocks = new AvroBlocks(file.content());
    schema = AvroLanguage.parse(blocks.schemaText(), List.of());
    flattener = new AvroFlattener(schema, input);
    partitions = Partitions.of(file.name());
    namesType = options.namesGiven().contains(FlatRecord.TYPE_FIELD);
  }

  /** The first block is the sample. */
  static RecordReader open(FileStart file, ReadContext context) throws IOException, BadRecord {
    NestedDecoder nested = new NestedDecoder(context, /* wholeFile= */ true);
    AvroFileRecords records = new AvroFileRecords(file, context.options(), nested.record());
    records.findRecord();
    String layout = NestedReader.learn(() -> records.left > 0 && records.next(), nested, context);
    records.rewindBlock();
    records.number = 0;
    return new NestedReader(
        records, () -> records.number, nested, "Avro" + records.blocks.describeCodec() + layout);
  }

  @Override
  public boolean next() throws IOException, BadRecord {
    number++;
    if (!findRecord()) {
      return false;
    }
    left--;
    try {
      read();
    } catch (IOException e) {
      throw AvroBlocks.damaged("a record does not fit the schema: " + AvroInput.describe(e));
    }
    return true;
  }

  private void read() throws IOException, BadRecord {
    int start = input.position;
    input.set(blocks.bytes, start);
    String type;
    try {
      type = flattener.read(record);
    } catch (BadRecord overLimit) {
      input.set(blocks.bytes, start);
      input.skipValue(schema, 0);
      throw overLimit;
    }
    if (namesType) {
      record.addType(type);
    }
    record.addPartitions(partitions);
  }

  private boolean findRecord() throws IOException, BadRecord {
    while (left == 0) {
      if (input.available() > 0) {
        throw AvroBlocks.damaged("a block has bytes after its last record");
      }
      if (!blocks.next()) {
        return false;
      }
      rewindBlock();
    }
    return true;
  }

  private void rewindBlock() {
    input.set(blocks.bytes, 0);
    left = blocks.count;
  }
}
