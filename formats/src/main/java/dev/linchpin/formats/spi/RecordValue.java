package dev.linchpin.formats.spi;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Limits;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** The bytes of a topic's record, decoded at most once and only if a format asks. Reused. */
public final class RecordValue {
  /** Why a record that needs a schema is rejected. */
  public static final String BINARY =
      "the record is binary, as Avro and Protobuf are; give --schema-registry or --schema";

  private final Charset charset;
  private final boolean utf8;
  private byte[] bytes = {};
  private @Nullable Boolean ascii;
  private @Nullable String text;

  /** For a topic whose text has this encoding. */
  public RecordValue(Charset charset) {
    this.charset = charset;
    this.utf8 = charset.equals(StandardCharsets.UTF_8);
  }

  /** Moves on to the next record. */
  public void set(byte[] value) {
    bytes = value;
    ascii = null;
    text = null;
  }

  /** The record as it came; never empty. */
  public byte[] bytes() {
    return bytes;
  }

  /** Whether the topic's text is UTF-8, so that a format may scan the bytes for ASCII. */
  public boolean isUtf8() {
    return utf8;
  }

  /** Whether each byte is one character. The first call takes a pass over them. */
  public boolean isAscii() {
    if (ascii == null) {
      int bits = 0;
      for (byte b : bytes) {
        bits |= b;
      }
      ascii = utf8 && bits >= 0;
    }
    return ascii;
  }

  /** The record as trimmed text; fails if it is binary. */
  public String text() throws BadRecord {
    if (text == null) {
      text = trim(isAscii() ? new String(bytes, StandardCharsets.ISO_8859_1) : decode(bytes));
    }
    if (text.startsWith("\0")) {
      throw new BadRecord(BINARY);
    }
    return text;
  }

  /** The start of the record, for its rejection. */
  public String excerpt() {
    String start = new String(bytes, 0, Math.min(bytes.length, 4 * Limits.EXCERPT_CHARS), charset);
    return Excerpts.cut(start, Limits.EXCERPT_CHARS);
  }

  private String decode(byte[] value) throws BadRecord {
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(value)).toString();
    } catch (CharacterCodingException e) {
      throw new BadRecord("the record is not valid " + charset + "; name its --encoding");
    }
  }

  /** Drops a byte-order mark, leading spaces and the line's end; a tab may be a separator. */
  private static String trim(String text) {
    int start = 0;
    while (start < text.length() && "\ufeff \r\n".indexOf(text.charAt(start)) >= 0) {
      start++;
    }
    return text.substring(start).stripTrailing();
  }
}
