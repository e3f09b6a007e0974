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
import java.util.Objects;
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
  private byte[] storedBytes = {};
  private byte[] plainBytes = {};
  private long entriesLeft;
  private long heldForPage;
  private long heldForDictionary;

  private @Nullable Dictionary dictionary;
  private @Nullable String[] texts = {};
  private boolean usesDictionary;
  private @Nullable Runs repetitions;
  private @Nullable Runs definitions;
  private @Nullable ValuesReader values;
  private @Nullable ByteBuffer sizedValues;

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
      sizedValues = null;
      repetitions = null;
      definitions = null;
      file.release(heldForPage);
      heldForPage = 0;
      PageHeader header = BoundedThrift.read(new PageHeader(), in, Limits.SCHEMA_BYTES);
      ByteBuffer stored = readStored(header);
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

  int nextRepetition() {
    return requireNonNull(repetitions).next();
  }

  int nextDefinition() {
    return requireNonNull(definitions).next();
  }

  /** Reads past the levels of up to so many entries that are like the last, in no list. */
  int skipLikeEntries(int most) {
    return field.definition == 0 ? most : requireNonNull(definitions).skipRepeats(most);
  }

  ValuesReader values() {
    return requireNonNull(values);
  }

  /**
   * The values, if each is just its length and its bytes. They are read from here, as the library
   * makes three objects for each.
   */
  @Nullable ByteBuffer sizedValues() {
    return sizedValues;
  }

  void skipValue() {
    ByteBuffer sized = sizedValues;
    if (sized == null) {
      values().skip();
    } else {
      int length = sized.getInt();
      sized.position(sized.position() + Objects.checkIndex(length, sized.remaining() + 1));
    }
  }

  /** Null if the page has its values itself. */
  @Nullable Dictionary dictionaryInUse() {
    return usesDictionary ? dictionary : null;
  }

  /** Room for the text of each entry of the dictionary. */
  @Nullable String[] texts() {
    return texts;
  }

  private ByteBuffer readStored(PageHeader header) throws IOException, BadRecord {
    int size = header.getCompressed_page_size();
    if (size > chunk.getTotal_compressed_size()) {
      throw ParquetFile.damaged("a page is longer than its column");
    }
    storedBytes = room(storedBytes, size);
    if (in.readNBytes(storedBytes, 0, size) < size) {
      throw ParquetFile.damaged("a page is longer than its column");
    }
    if (header.isSetCrc()) {
      CRC32 checksum = new CRC32();
      checksum.update(storedBytes, 0, size);
      if ((int) checksum.getValue() != header.getCrc()) {
        throw ParquetFile.damaged("wrong checksum");
      }
    }
    return ByteBuffer.wrap(storedBytes, 0, size).order(ByteOrder.LITTLE_ENDIAN);
  }

  private void readDictionary(PageHeader header, ByteBuffer stored) throws IOException, BadRecord {
    dropDictionary();
    ByteBuffer page = unpack(stored, header.getUncompressed_page_size());
    int size = header.getDictionary_page_header().getNum_values();
    if (size > page.remaining()) {
      throw ParquetFile.damaged("a dictionary has fewer bytes than entries");
    }
    boolean ofBytes = descriptor.getPrimitiveType().getPrimitiveTypeName().javaType == Binary.class;
    hold(ofBytes ? 2L * page.remaining() + (long) BYTES_AN_ENTRY * size : page.remaining());
    heldForDictionary = heldForPage;
    heldForPage = 0;
    // The page's array is used again.
    byte[] own = new byte[page.remaining()];
    page.get(own);
    dictionary =
        Encoding.PLAIN.initDictionary(
            descriptor, new DictionaryPage(BytesInput.from(own), size, Encoding.PLAIN));
    texts = new String[ofBytes ? size : 0];
  }

  private void dropDictionary() {
    dictionary = null;
    texts = new String[0];
    file.release(heldForDictionary);
    heldForDictionary = 0;
  }

  /** The levels are packed with the values, and each kind has its length before it. */
  private int readVersion1(PageHeader header, ByteBuffer stored) throws IOException, BadRecord {
    DataPageHeader data = header.getData_page_header();
    ByteBuffer page = unpack(stored, header.getUncompressed_page_size());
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
  private int readVersion2(PageHeader header, ByteBuffer stored) throws IOException, BadRecord {
    DataPageHeaderV2 data = header.getData_page_header_v2();
    ByteBuffer page = stored;
    repetitions = levels(page, data.getRepetition_levels_byte_length(), field.repetition);
    definitions = levels(page, data.getDefinition_levels_byte_length(), field.definition);
    if (data.isIs_compressed() && page.hasRemaining()) {
      page = unpack(page, header.getUncompressed_page_size() - page.position());
    }
    return openValues(data.getEncoding(), page, data.getNum_values());
  }

  private static Runs levels(ByteBuffer page, int length, int highest) {
    ByteBuffer runs = page.slice().limit(length);
    page.position(page.position() + length);
    return new Runs(runs, BytesUtils.getWidthFromMaxInt(highest));
  }

  private int openValues(org.apache.parquet.format.Encoding written, ByteBuffer page, int entries)
      throws IOException, BadRecord {
    Encoding encoding = Encoding.valueOf(written.name());
    usesDictionary = encoding.usesDictionary();
    if (!page.hasRemaining()) {
      // A page of nulls.
      return entries;
    }
    if (usesDictionary) {
      values = new RunValues(new Runs(page, page.get()), requireNonNull(dictionary));
    } else if (encoding == Encoding.RLE) {
      values = new RunValues(levels(page, page.getInt(), 1), null);
    } else if (encoding == Encoding.PLAIN && chunk.getType() == Type.BYTE_ARRAY) {
      sizedValues = page;
    } else {
      DecoderNeeds.reserve(encoding, page.slice(), this::hold);
      ValuesReader reader = encoding.getValuesReader(descriptor, ValuesType.VALUES);
      reader.initFromPage(entries, ByteBufferInputStream.wrap(page.slice()));
      values = reader;
    }
    return entries;
  }

  private ByteBuffer unpack(ByteBuffer stored, int size) throws IOException, BadRecord {
    BlockCodec codec = codecOf(chunk.getCodec());
    if (codec == null) {
      return stored;
    }
    plainBytes = room(plainBytes, size);
    if (!codec.unpack(stored, plainBytes, size)) {
      throw ParquetFile.damaged("a page has another size than its header says");
    }
    return ByteBuffer.wrap(plainBytes, 0, size).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The last page's array, if it fits well enough. */
  private byte[] room(byte[] last, int size) throws BadRecord {
    if (size <= last.length && size >= last.length / 4) {
      return last;
    }
    file.release(last.length);
    file.reserve(size, what);
    return new byte[size];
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
