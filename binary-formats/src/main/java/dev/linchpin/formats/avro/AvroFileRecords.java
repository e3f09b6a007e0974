package dev.linchpin.formats.avro;

import dev.linchpin.formats.binary.DamagedFile;
import dev.linchpin.formats.container.Unpacker;
import dev.linchpin.formats.nested.FlatSource;
import dev.linchpin.formats.nested.NestedDecoder;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.schema.RecordTypes;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.apache.avro.SystemLimitException;
import org.apache.avro.file.DataFileConstants;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.GenericDatumReader;

/** The records of a container file. */
final class AvroFileRecords implements FlatSource {
  private static final DamagedFile DAMAGE = new DamagedFile("Avro");

  // The library takes the end of its input for the end of the file, even inside a block. So the
  // head of a block that no file has follows the content, and only a whole file gets to it.
  private static final long END_COUNT = Long.MIN_VALUE;
  private static final int END_SIZE = 127;
  private static final byte[] END =
      HexFormat.of().parseHex("ffffffffffffffffff01" + "fe01" + "ff".repeat(END_SIZE));

  private final DataFileStream<Object> blocks;
  private final AvroFlattener flattener;
  private final NestedDecoder nested;
  private final RecordTypes types;
  private ByteBuffer block = ByteBuffer.allocate(0);
  private long left;
  private long number;

  private AvroFileRecords(Unpacker.Member file, NestedDecoder nested, ReadOptions options)
      throws IOException, BadRecord {
    this.nested = nested;
    try {
      InputStream content = new SequenceInputStream(file.content(), new ByteArrayInputStream(END));
      blocks = new DataFileStream<>(content, new GenericDatumReader<>());
    } catch (IOException | RuntimeException | VirtualMachineError e) {
      throw DAMAGE.behind(e, "its header cannot be read: " + AvroFlattener.describe(e));
    }
    flattener = new AvroFlattener(blocks.getSchema());
    types = new RecordTypes(options);
  }

  /** The first block is the sample. */
  static RecordReader open(Unpacker.Member file, ReadContext context)
      throws IOException, BadRecord {
    NestedDecoder nested = new NestedDecoder(context, /* wholeFile= */ true);
    AvroFileRecords records = new AvroFileRecords(file, nested, context.options());
    records.findRecord();
    long count = records.left;
    String layout = nested.learn(() -> records.left > 0 && records.next());
    records.flattener.seek(records.block.array(), 0, records.block.limit());
    records.left = count;
    records.number = 0;
    String codec = records.blocks.getMetaString(DataFileConstants.CODEC);
    String packing =
        codec == null || codec.equals(DataFileConstants.NULL_CODEC) ? "" : ", " + codec;
    return nested.reader("Avro" + packing + layout, records, () -> records.number);
  }

  @Override
  public boolean next() throws IOException, BadRecord {
    number++;
    if (!findRecord()) {
      return false;
    }
    left--;
    String type;
    try {
      type = flattener.readOrSkip(nested.record);
    } catch (IOException | RuntimeException | StackOverflowError e) {
      throw DAMAGE.of("a record does not fit the schema: " + AvroFlattener.describe(e));
    }
    types.apply(type, nested);
    return true;
  }

  private boolean findRecord() throws IOException, BadRecord {
    while (left == 0 && blocks.getBlockCount() != END_COUNT) {
      DAMAGE.require(flattener.remaining() == 0, "a block has bytes after its last record");
      try {
        if (blocks.hasNext()) {
          left = blocks.getBlockCount();
          block = blocks.nextBlock();
          DAMAGE.require(left > 0 && left <= block.limit(), "a block has fewer bytes than records");
          flattener.seek(block.array(), 0, block.limit());
        } else {
          boolean isEmpty = blocks.getBlockCount() == 0 && blocks.getBlockSize() < END_SIZE;
          DAMAGE.require(isEmpty || blocks.getBlockCount() == END_COUNT, "it ends inside a block");
        }
      } catch (SystemLimitException e) {
        throw BadRecord.ofFile(
            "an Avro block is damaged, or larger than %s MiB; write smaller blocks, or raise the heap and -D%s",
            SystemLimitException.MAX_DECOMPRESS_LENGTH >> 20,
            SystemLimitException.MAX_DECOMPRESS_LENGTH_PROPERTY);
      } catch (IOException | RuntimeException | VirtualMachineError e) {
        throw DAMAGE.behind(e, "a block cannot be read");
      }
    }
    return left > 0;
  }
}
