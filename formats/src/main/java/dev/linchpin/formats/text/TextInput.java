package dev.linchpin.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.InputException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A plain file as UTF-8. No text has a zero byte, while UTF-16 that is taken for UTF-8 has many.
 *
 * @param declared the encoding that it has been converted from, if anything names one
 */
public record TextInput(String name, InputBuffer buffer, @Nullable Charset declared) {
  // Stands for bytes that a declared encoding does not allow. Unicode keeps it for such uses.
  private static final String INVALID = "\uffff";

  private static final ByteOrderMark[] MARKS = {
    ByteOrderMark.UTF_8,
    ByteOrderMark.UTF_16LE,
    ByteOrderMark.UTF_16BE,
    ByteOrderMark.UTF_32LE,
    ByteOrderMark.UTF_32BE
  };
  private static final Pattern XML_ENCODING =
      Pattern.compile("(?i)\\s*+<\\?xml[^>]*?encoding\\s*=\\s*[\"'](?!utf)([a-z][\\w.:-]*)");

  /** The encoding is that of a byte-order mark, or the given one, or that of XML's declaration. */
  public static TextInput open(String name, InputStream in, boolean live, @Nullable Charset given)
      throws IOException {
    InputBuffer buffer = new InputBuffer(in, live);
    byte[] firstLine = buffer.peek(0);
    var marked = BOMInputStream.builder().setByteOrderMarks(MARKS).setByteArray(firstLine);
    ByteOrderMark mark = marked.get().getBOM();
    Matcher xml = XML_ENCODING.matcher(new String(firstLine, ISO_8859_1));
    Charset charset = given;
    if (mark != null) {
      buffer.position += mark.length();
      charset = Charset.forName(mark.getCharsetName());
    } else if (given == null && xml.lookingAt() && Charset.isSupported(xml.group(1))) {
      charset = Charset.forName(xml.group(1));
    }
    if (charset != null && !charset.equals(UTF_8)) {
      buffer = new InputBuffer(asUtf8(buffer.rest(), charset, live), live);
    }
    return new TextInput(name, buffer, charset);
  }

  /** One record. Fails if it is no text in the encoding. */
  String decode(byte[] bytes, int from, int to) throws BadRecord {
    String text = new String(bytes, from, to - from, UTF_8);
    boolean converted = declared != null && !declared.equals(UTF_8);
    if (text.indexOf(0) >= 0
        || (converted && text.contains(INVALID))
        || (text.indexOf(0xfffd) >= 0 && firstInvalid(bytes, from, to, true) >= 0)) {
      throw new BadRecord(
          "the record is not %s text; name its encoding with --encoding",
          Objects.requireNonNullElse(declared, UTF_8));
    }
    return text;
  }

  /** Fails if the sample is binary, or if it is not UTF-8 and nothing has named an encoding. */
  void requireText(byte[] sample, long linesBefore) throws InputException {
    String bytes = new String(sample, ISO_8859_1);
    if (bytes.indexOf(0) >= 0) {
      throw new InputException(
          name,
          "this is a binary file, not text; unpack it or export it as CSV, or if it is text, name its encoding, as with --encoding UTF-16LE");
    }
    int invalid = declared == null ? firstInvalid(sample, 0, sample.length, false) : -1;
    if (invalid >= 0) {
      throw new InputException(
          name + ":" + (linesBefore + bytes.substring(0, invalid + 1).lines().count()),
          "this is not UTF-8 text; name its encoding, as with --encoding windows-1252, or give --encoding UTF-8 to reject only such records");
    }
  }

  /** The place of the first byte that is not UTF-8, or -1. */
  public static int firstInvalid(byte[] bytes, int from, int to, boolean isWhole) {
    ByteBuffer in = ByteBuffer.wrap(bytes, from, to - from);
    CharBuffer out = CharBuffer.allocate(to - from);
    return UTF_8.newDecoder().decode(in, out, isWhole).isError() ? in.position() : -1;
  }

  private static InputStream asUtf8(InputStream in, Charset charset, boolean live)
      throws IOException {
    CodingErrorAction replace = CodingErrorAction.REPLACE;
    var decoder = charset.newDecoder().onMalformedInput(replace).onUnmappableCharacter(replace);
    Reader reader = new InputStreamReader(in, decoder.replaceWith(INVALID));
    var utf8 = ReaderInputStream.builder().setReader(reader).setCharset(UTF_8);
    if (!live) {
      return utf8.get();
    }
    // The library waits until a read is full, and counts as available only what it has encoded.
    return new FilterInputStream(utf8.setBufferSize(32).get()) {
      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        return super.read(bytes, offset, Math.min(length, Math.max(1, super.available())));
      }

      @Override
      public int available() throws IOException {
        return super.available() > 0 || reader.ready() ? 1 : 0;
      }
    };
  }
}
