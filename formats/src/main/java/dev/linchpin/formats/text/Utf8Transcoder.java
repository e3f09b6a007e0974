package dev.linchpin.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.formats.reading.BulkStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;

/** Another encoding's text as UTF-8, without waiting for more than is there. */
final class Utf8Transcoder extends BulkStream {
  /** Stands for bytes that the encoding does not allow. Unicode reserves it for such uses. */
  static final String INVALID = "\uffff";

  private final Reader reader;
  private final char[] chars = new char[1 << 14];
  private int carried;
  private ByteBuffer encoded = ByteBuffer.allocate(0);

  Utf8Transcoder(InputStream in, Charset charset) {
    CharsetDecoder decoder =
        charset
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .onUnmappableCharacter(CodingErrorAction.REPLACE)
            .replaceWith(INVALID);
    reader = new InputStreamReader(in, decoder);
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    while (!encoded.hasRemaining()) {
      int read = reader.read(chars, carried, chars.length - carried);
      if (read < 0) {
        return -1;
      }
      int count = carried + read;
      carried = Character.isHighSurrogate(chars[count - 1]) ? 1 : 0;
      encoded = ByteBuffer.wrap(new String(chars, 0, count - carried).getBytes(UTF_8));
      chars[0] = chars[count - 1];
    }
    int count = Math.min(length, encoded.remaining());
    encoded.get(bytes, offset, count);
    return count;
  }

  @Override
  public int available() throws IOException {
    return encoded.hasRemaining() || reader.ready() ? 1 : 0;
  }
}
