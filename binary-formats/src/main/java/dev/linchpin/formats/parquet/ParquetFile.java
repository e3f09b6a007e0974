package dev.linchpin.formats.parquet;

import dev.linchpin.formats.binary.DamagedFile;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Limits;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SeekableByteChannel;
import java.util.List;
import org.apache.commons.compress.utils.BoundedSeekableByteChannelInputStream;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.schema.MessageType;

/** An open file: its footer, its schema and its bytes. */
final class ParquetFile {
  static final DamagedFile DAMAGE = new DamagedFile("Parquet");

  private static final int MAGIC = 0x31524150;
  private static final int TAIL_BYTES = 8;

  final FileMetaData footer;
  final MessageType schema;
  private final SeekableByteChannel channel;

  ParquetFile(SeekableByteChannel channel) throws IOException, BadRecord {
    this.channel = channel;
    long tailStart = channel.size() - TAIL_BYTES;
    ByteBuffer tail = ByteBuffer.wrap(range(tailStart, TAIL_BYTES, TAIL_BYTES).readAllBytes());
    int length = tail.order(ByteOrder.LITTLE_ENDIAN).getInt();
    DAMAGE.require(tail.getInt() == MAGIC, "it has no footer");
    try {
      footer = Util.readFileMetaData(range(tailStart - length, length, 1 << 20), length);
      schema = schemaOf(footer.getSchema());
    } catch (IOException | RuntimeException | VirtualMachineError e) {
      throw DAMAGE.behind(e, "its metadata cannot be read");
    }
    BadRecord.failFileIf(footer.isSetEncryption_algorithm(), "the Parquet file is encrypted");
  }

  /** A part of the file. Several can be read in turn, each through a buffer of this size. */
  InputStream range(long start, long length, int bufferBytes) throws IOException, BadRecord {
    DAMAGE.require(
        start >= 0 && length > 0 && length <= channel.size() - start, "a part lies outside it");
    return new BufferedInputStream(
        new BoundedSeekableByteChannelInputStream(start, length, channel),
        (int) Math.min(length, bufferBytes));
  }

  private static MessageType schemaOf(List<SchemaElement> elements) throws IOException, BadRecord {
    BadRecord.failFileIf(elements.size() > Limits.FIELDS, Limits.TOO_MANY_FIELDS);
    // Where the two disagree, the library would take the older, which knows no nanoseconds.
    elements.stream()
        .filter(element -> element.isSetLogicalType() && element.getLogicalType().isSetTIMESTAMP())
        .forEach(SchemaElement::unsetConverted_type);
    return new ParquetMetadataConverter()
        .fromParquetMetadata(new FileMetaData(1, elements, 0, List.of()))
        .getFileMetaData()
        .getSchema();
  }
}
