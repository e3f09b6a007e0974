package dev.linchpin.formats.parquet;

import static java.util.Objects.requireNonNull;

import dev.linchpin.formats.codec.BlockCodec;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridDecoder;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/** The pages of one column, with the library's decoders on the current one. */
final class ColumnPages {
  /** An object for each entry of a dictionary of bytes, and perhaps its text. */
  private static final int BYTES_AN_ENTRY = 96;

  private final ParquetFile file;
  private final ParquetField field;
  private final ColumnDescriptor descriptor;
  private final int bufferBytes;
  private final String what;

  private InputStream in = InputStream.nullInputStream();
  private ColumnMetaData chunk = new ColumnMetaData();
  private long entriesLeft;
  private long heldForPage;
  private long heldForDictionary;

  private @Nullable Dictionary dictionary;
  private @Nullable String[] texts = {};
  private boolean usesDictionary;
  private @Nullable RunLengthBitPackingHybridDecoder repetitions;
  private @Nullable RunLengthBitPackingHybridDecoder definitions;
  private @Nullable ValuesReader values;

  ColumnPages(ParquetFile file, ParquetField field, int bufferBytes) {
    this.file = file;
    this.field = field;
    this.bufferBytes = bufferBytes;
    what = "a Parquet page of " + Excerpts.quote(field.name);
    Type type = field.element.getType();
    descriptor =
        new ColumnDescriptor(
            new String[] {field.name},
            new PrimitiveType(
                org.apache.parquet.schema.Type.Repetition.OPTIONAL,
                type == Type.BYTE_ARRAY
                    ? PrimitiveTypeName.BINARY
                    : PrimitiveTypeName.valueOf(type.name()),
                field.element.getType_length(),
                field.name),
            field.repetition,
            field.definition);
  }

  /** Stands before the column's first page in a row group. */
  void begin(RowGroup group) throws BadRecord {
    ColumnChunk own = group.getColumns().get(field.column);
    chunk = own.getMeta_data();
    if (chunk.getType() != field.element.getType()) {
      throw ParquetFile.damaged("a column is not of the schema's type");
    }
    long start = chunk.getData_page_offset();
    long ofDictionary = chunk.getDictionary_page_offset();
    start = ofDictionary > 0 ? Math.min(start, ofDictionary) : start;
    in = file.range(start, chunk.getTotal_compressed_size(), bufferBytes);
    entriesLeft = chunk.getNum_values();
    dropDictionary();
  }

  /** Moves to the next page, and returns the number of its entries; 0 after the last. */
  int next() throws IOException, BadRecord {
    int entries = 0;
    while (entries == 0 && entriesLeft > 0) {
      values = null;
      repetitions = null;
      definitions = null;
      file.release(heldForPage);
      heldForPage = 0;
      PageHeader header = BoundedThrift.read(new PageHeader(), in, Limits.SCHEMA_BYTES);
      byte[] stored = readStored(header);
      switch (header.getType()) {
        case DICTIONARY_PAGE -> readDictionary(header, stored);
        case DATA_PAGE -> entries = readVersion1(header, stored);
        case DATA_PAGE_V2 -> entries = readVersion2(header, stored);
        case INDEX_PAGE -> {}
      }
      if (entries < 0 || entries > entriesLeft) {
        throw ParquetFile.damaged("a page has more values than its column");
      }
      entriesLeft -= entries;
    }
    return entries;
  }

  int nextRepetition() throws IOException {
    return requireNonNull(repetitions).readInt();
  }

  int nextDefinition() throws IOException {
    return requireNonNull(definitions).readInt();
  }

  ValuesReader values() {
    return requireNonNull(values);
  }

  /** Null if the page has its values itself. */
  @Nullable Dictionary dictionaryInUse() {
    return usesDictionary ? dictionary : null;
  }

  /** Room for the text of each entry of the dictionary. */
  @Nullable String[] texts() {
    return texts;
  }

  private byte[] readStored(PageHeader header) throws IOException, BadRecord {
    int size = header.getCompressed_page_size();
    if (size > chunk.getTotal_compressed_size()) {
      throw ParquetFile.damaged("a page is longer than its column");
    }
    hold(size);
    byte[] stored = new byte[size];
    if (in.readNBytes(stored, 0, size) < size) {
      throw ParquetFile.damaged("a page is longer than its column");
    }
    if (header.isSetCrc()) {
      CRC32 checksum = new CRC32();
      checksum.update(stored);
      if ((int) checksum.getValue() != header.getCrc()) {
        throw ParquetFile.damaged("wrong checksum");
      }
    }
    return stored;
  }

  private void readDictionary(PageHeader header, byte[] stored) throws IOException, BadRecord {
    dropDictionary();
    ByteBuffer page = unpack(stored, 0, header.getUncompressed_page_size());
    int size = header.getDictionary_page_header().getNum_values();
    if (size > page.remaining()) {
      throw ParquetFile.damaged("a dictionary has fewer bytes than entries");
    }
    boolean ofBytes = descriptor.getPrimitiveType().getPrimitiveTypeName().javaType == Binary.class;
    hold(page.remaining() + (ofBytes ? (long) BYTES_AN_ENTRY * size : 0));
    heldForDictionary = heldForPage;
    heldForPage = 0;
    dictionary =
        Encoding.PLAIN.initDictionary(
            descriptor, new DictionaryPage(BytesInput.from(page), size, Encoding.PLAIN));
    texts = new String[ofBytes ? size : 0];
  }

  private void dropDictionary() {
    dictionary = null;
    texts = new String[0];
    file.release(heldForDictionary);
    heldForDictionary = 0;
  }

  /** The levels are packed with the values, and each kind has its length before it. */
  private int readVersion1(PageHeader header, byte[] stored) throws IOException, BadRecord {
    DataPageHeader data = header.getData_page_header();
    ByteBuffer page = unpack(stored, 0, header.getUncompressed_page_size());
    if (field.repetition > 0) {
      requireRuns(data.getRepetition_level_encoding());
      repetitions = levels(page, page.getInt(), field.repetition);
    }
    if (field.definition > 0) {
      requireRuns(data.getDefinition_level_encoding());
      definitions = levels(page, page.getInt(), field.definition);
    }
    return openValues(data.getEncoding(), page, data.getNum_values());
  }

  /** The levels are plain, and the header has their lengths. */
  private int readVersion2(PageHeader header, byte[] stored) throws IOException, BadRecord {
    DataPageHeaderV2 data = header.getData_page_header_v2();
    ByteBuffer page = ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN);
    repetitions = levels(page, data.getRepetition_levels_byte_length(), field.repetition);
    definitions = levels(page, data.getDefinition_levels_byte_length(), field.definition);
    if (data.isIs_compressed() && page.hasRemaining()) {
      page = unpack(stored, page.position(), header.getUncompressed_page_size() - page.position());
    }
    return openValues(data.getEncoding(), page, data.getNum_values());
  }

  private RunLengthBitPackingHybridDecoder levels(ByteBuffer page, int length, int highest)
      throws IOException, BadRecord {
    ByteBuffer runs = page.slice().limit(length);
    page.position(page.position() + length);
    int width = BytesUtils.getWidthFromMaxInt(highest);
    hold(DecoderNeeds.ofRuns(runs.duplicate(), width));
    return new RunLengthBitPackingHybridDecoder(width, ByteBufferInputStream.wrap(runs));
  }

  private int openValues(org.apache.parquet.format.Encoding written, ByteBuffer page, int entries)
      throws IOException, BadRecord {
    Encoding encoding = Encoding.valueOf(written.name());
    DecoderNeeds.reserve(encoding, page.slice(), this::hold);
    usesDictionary = encoding.usesDictionary();
    ValuesReader reader =
        usesDictionary
            ? encoding.getDictionaryBasedValuesReader(descriptor, ValuesType.VALUES, dictionary)
            : encoding.getValuesReader(descriptor, ValuesType.VALUES);
    // A page of nulls may have no values at all.
    if (page.hasRemaining()) {
      reader.initFromPage(entries, ByteBufferInputStream.wrap(page.slice()));
    }
    values = reader;
    return entries;
  }

  private ByteBuffer unpack(byte[] stored, int from, int size) throws IOException, BadRecord {
    BlockCodec codec = codecOf(chunk.getCodec());
    if (codec == null) {
      return ByteBuffer.wrap(stored, from, stored.length - from).order(ByteOrder.LITTLE_ENDIAN);
    }
    hold(size);
    byte[] plain = codec.unpack(stored, from, stored.length - from, size);
    if (plain == null || plain.length != size) {
      throw ParquetFile.damaged("a page has another size than its header says");
    }
    return ByteBuffer.wrap(plain).order(ByteOrder.LITTLE_ENDIAN);
  }

  private void hold(long bytes) throws BadRecord {
    file.reserve(bytes, what);
    heldForPage += bytes;
  }

  private static void requireRuns(org.apache.parquet.format.Encoding levels) throws BadRecord {
    if (levels != org.apache.parquet.format.Encoding.RLE) {
      throw BadRecord.ofWholeInput("Parquet levels in the encoding " + levels + " are not read");
    }
  }

  private static @Nullable BlockCodec codecOf(CompressionCodec codec) throws BadRecord {
    return switch (codec) {
      case UNCOMPRESSED -> null;
      case SNAPPY -> BlockCodec.SNAPPY;
      case GZIP -> BlockCodec.GZIP;
      case ZSTD -> BlockCodec.ZSTD;
      case BROTLI -> BlockCodec.BROTLI;
      case LZ4 -> BlockCodec.HADOOP_LZ4;
      case LZ4_RAW -> BlockCodec.LZ4;
      case LZO ->
          throw BadRecord.ofWholeInput(
              "the Parquet codec LZO is not read; use snappy, zstd, gzip, lz4 or brotli");
    };
  }
}
