package dev.linchpin.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Notices;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Decodes records. Unless the encoding is known, the first record that is not ASCII settles it:
 * UTF-8 if it is valid as that, or else Windows-1252 if it reads like Western text.
 */
public final class TextDecoder {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  /** Other code pages, read as Windows-1252, give runs of accents, or symbols inside words. */
  private static final Pattern NOT_WESTERN =
      Pattern.compile(
          "[\\P{ASCII}&&[^\u00a0]]{4}|\ufffd|\\p{L}[\u0081-\u009f\u00b3\u00b9\u00bf\u00b1]\\p{L}");

  private final @Nullable Charset declared;
  private final Notices notices;
  private final CharsetDecoder utf8 = UTF_8.newDecoder();
  private boolean sawUtf8;
  private boolean sawWindows1252;

  /** Text in a declared encoding other than UTF-8 arrives through {@link Utf8Transcoder}. */
  TextDecoder(@Nullable Charset declared, Notices notices) {
    this.declared = declared;
    this.notices = notices;
  }

  /** Fails if the bytes are not in the encoding of the text so far. */
  public String decode(byte[] bytes, int from, int to) throws BadRecord {
    String text = asUtf8(bytes, from, to);
    if (declared != null) {
      if (text == null || (!declared.equals(UTF_8) && text.contains(Utf8Transcoder.INVALID))) {
        throw new BadRecord("the record is not valid " + declared + "; check --encoding");
      }
      return text;
    }
    if (text != null && text.length() == to - from) {
      return text;
    }
    if (text != null ? sawWindows1252 : sawUtf8) {
      throw new BadRecord("the input mixes UTF-8 with another encoding; name one with --encoding");
    }
    if (text != null) {
      sawUtf8 = true;
      return text;
    }
    text = new String(bytes, from, to - from, WINDOWS_1252);
    if (!sawWindows1252 && NOT_WESTERN.matcher(text).find()) {
      throw BadRecord.ofWholeInput(
          "the text is neither UTF-8 nor Windows-1252; name its encoding with --encoding");
    }
    sawWindows1252 = true;
    notices.once(
        "encoding",
        () -> "the text is not UTF-8 and is read as Windows-1252; --encoding names another");
    return text;
  }

  /** Lets a sample's majority settle the encoding, so that one damaged line does not. */
  void learn(byte[] sample) {
    String text = new String(sample, UTF_8);
    long invalid = text.chars().filter(c -> c == 0xfffd).count();
    sawUtf8 |= !sawWindows1252 && text.chars().filter(c -> c > 127).count() > 2 * invalid;
  }

  /** The best reading, for samples and messages; it never fails and settles nothing. */
  String lenient(byte[] bytes, int from, int to) {
    boolean isUtf8 = declared != null || sawUtf8 || asUtf8(bytes, from, to) != null;
    return new String(bytes, from, to - from, isUtf8 ? UTF_8 : WINDOWS_1252);
  }

  /** The encoding, if it was declared or marked. */
  public @Nullable Charset declared() {
    return declared;
  }

  private @Nullable String asUtf8(byte[] bytes, int from, int to) {
    String text = new String(bytes, from, to - from, UTF_8);
    if (text.indexOf(0xfffd) < 0) {
      return text;
    }
    try {
      return utf8.decode(ByteBuffer.wrap(bytes, from, to - from)).toString();
    } catch (CharacterCodingException e) {
      return null;
    }
  }
}
