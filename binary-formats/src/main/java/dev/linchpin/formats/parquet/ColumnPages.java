package dev.linchpin.formats.parquet;

import static dev.linchpin.formats.parquet.ParquetFile.DAMAGE;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.ParquetDecodingException;
import org.jspecify.annotations.Nullable;

/** Hands the library the pages of one column of a row group, each when it is asked for. */
final class ColumnPages implements PageReader {
  // Whether the last page has the ids of its values in the dictionary.
  boolean hasIds;

  private final InputStream in;
  private final CompressionCodecName codec;
  private final long entries;
  private @Nullable DictionaryPage dictionary;
  private @Nullable DataPage first;
  private long entriesRead;

  ColumnPages(ParquetFile file, ColumnMetaData chunk, int bufferBytes)
      throws IOException, BadRecord {
    long start = chunk.getData_page_offset();
    long ofDictionary = chunk.getDictionary_page_offset();
    start = ofDictionary > 0 ? Math.min(start, ofDictionary) : start;
    in = file.range(start, chunk.getTotal_compressed_size(), bufferBytes);
    codec = CompressionCodecName.fromParquet(chunk.getCodec());
    BadRecord.failFileIf(
        codec == CompressionCodecName.LZO,
        "the Parquet codec LZO is not read; use snappy, zstd, gzip, lz4 or brotli");
    entries = chunk.getNum_values();
    first = nextDataPage();
  }

  @Override
  public long getTotalValueCount() {
    return entries;
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    return dictionary;
  }

  @Override
  public DataPage readPage() {
    try {
      DataPage page = first != null ? first : nextDataPage();
      first = null;
      return page;
    } catch (IOException | BadRecord e) {
      throw new ParquetDecodingException(e);
    }
  }

  private DataPage nextDataPage() throws IOException, BadRecord {
    DataPage page = null;
    while (page == null || page.getValueCount() == 0) {
      PageHeader header = Util.readPageHeader(in);
      byte[] stored = readStored(header);
      int size = header.getUncompressed_page_size();
      if (header.getType() == PageType.DICTIONARY_PAGE) {
        DAMAGE.require(entriesRead == 0, "a dictionary follows its values");
        int count = header.getDictionary_page_header().getNum_values();
        dictionary = new DictionaryPage(unpack(stored, size), count, Encoding.PLAIN);
      } else if (header.getType() == PageType.DATA_PAGE) {
        page = version1(header.getData_page_header(), stored, size);
      } else if (header.getType() == PageType.DATA_PAGE_V2) {
        page = version2(header.getData_page_header_v2(), stored, size);
      }
    }
    entriesRead += page.getValueCount();
    DAMAGE.require(
        page.getValueCount() > 0 && entriesRead <= entries,
        "a page has more values than its column");
    return page;
  }

  private byte[] readStored(PageHeader header) throws IOException, BadRecord {
    int size = header.getCompressed_page_size();
    if (Math.max(size, header.getUncompressed_page_size()) > 2L * Limits.blockBytes()) {
      throw DAMAGE.tooLarge();
    }
    byte[] stored = new byte[size];
    DAMAGE.require(in.readNBytes(stored, 0, size) == size, "a page is longer than its column");
    if (header.isSetCrc()) {
      CRC32 checksum = new CRC32();
      checksum.update(stored);
      DAMAGE.require((int) checksum.getValue() == header.getCrc(), "wrong checksum");
    }
    return stored;
  }

  private DataPage version1(DataPageHeader data, byte[] stored, int size) throws IOException {
    return new DataPageV1(
        unpack(stored, size),
        data.getNum_values(),
        size,
        null,
        Encoding.valueOf(data.getRepetition_level_encoding().name()),
        Encoding.valueOf(data.getDefinition_level_encoding().name()),
        encodingOfValues(data.getEncoding().name()));
  }

  /** Its levels are never compressed, and a page of nulls may have nothing behind them. */
  private DataPage version2(DataPageHeaderV2 data, byte[] stored, int size) throws IOException {
    int repetitions = data.getRepetition_levels_byte_length();
    int levels = repetitions + data.getDefinition_levels_byte_length();
    byte[] values = Arrays.copyOfRange(stored, levels, stored.length);
    boolean isPacked = data.isIs_compressed() && values.length > 0;
    return DataPageV2.uncompressed(
        data.getNum_rows(),
        data.getNum_nulls(),
        data.getNum_values(),
        BytesInput.from(stored, 0, repetitions),
        BytesInput.from(stored, repetitions, levels - repetitions),
        encodingOfValues(size == levels ? "PLAIN" : data.getEncoding().name()),
        isPacked ? unpack(values, size - levels) : BytesInput.from(values),
        null);
  }

  private Encoding encodingOfValues(String name) {
    hasIds = Encoding.valueOf(name).usesDictionary();
    return Encoding.valueOf(name);
  }

  private BytesInput unpack(byte[] stored, int size) throws IOException {
    return BytesInput.from(ByteBuffer.wrap(ParquetCodecs.unpack(codec, stored, size)));
  }
}
