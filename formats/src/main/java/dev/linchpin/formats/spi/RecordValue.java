package dev.linchpin.formats.spi;

import dev.linchpin.formats.reading.BadRecord;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** The bytes of a topic's record, decoded at most once and only if a format asks. */
public final class RecordValue {
  /** Why a record that needs a schema is rejected. */
  public static final String BINARY =
      "the record is binary, as Avro and Protobuf are; give --schema-registry or --schema";

  public final byte[] bytes;
  public final Charset charset;

  private @Nullable String text;

  public RecordValue(byte[] bytes, Charset charset) {
    this.bytes = bytes;
    this.charset = charset;
  }

  /** Without a byte-order mark, leading spaces and its line's end; fails if it is binary. */
  public String text() throws BadRecord {
    try {
      if (text == null) {
        String whole = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        text = StringUtils.stripStart(whole, "\ufeff \r\n").stripTrailing();
      }
    } catch (CharacterCodingException e) {
      throw new BadRecord("the record is not valid %s; name its --encoding", charset);
    }
    if (text.startsWith("\0")) {
      throw new BadRecord(BINARY);
    }
    return text;
  }
}
