package dev.linchpin.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.Notices;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A plain file whose encoding is settled far enough that its bytes can be cut into records. */
public record TextInput(InputBuffer buffer, TextDecoder decoder) {
  private static final int HEAD_BYTES = 4096;

  /** Settles the encoding by a mark, the options or the zeros of UTF-16. Fails on binary input. */
  public static TextInput open(
      String name, InputStream in, boolean live, ReadOptions options, Notices notices)
      throws IOException {
    InputBuffer buffer = new InputBuffer(in, live);
    byte[] head = buffer.peek(HEAD_BYTES);
    Charset charset = byMark(head);
    if (charset != null) {
      buffer.position += "\ufeff".getBytes(charset).length;
    } else {
      charset = options.encoding() != null ? options.encoding() : utf16ByZeros(head);
    }
    if (charset != null && !charset.equals(UTF_8)) {
      buffer = new InputBuffer(new Utf8Transcoder(buffer.rest(), charset), live);
      head = buffer.peek(HEAD_BYTES);
    }
    if (isBinary(head)) {
      throw new InputException(
          name, "this is a binary file, not text; if it is text, name its --encoding");
    }
    return new TextInput(buffer, new TextDecoder(charset, notices));
  }

  /** The unread bytes as a stream; the buffer is not to be used afterwards. */
  public InputStream rest() {
    return buffer.rest();
  }

  private static @Nullable Charset byMark(byte[] head) {
    for (String name : List.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE")) {
      Charset charset = Charset.forName(name);
      byte[] mark = "\ufeff".getBytes(charset);
      if (Arrays.equals(head, 0, Math.min(head.length, mark.length), mark, 0, mark.length)) {
        return charset;
      }
    }
    return null;
  }

  /** In UTF-16 every separator, digit and Latin letter has a zero byte, on the same side. */
  private static @Nullable Charset utf16ByZeros(byte[] head) {
    int[] zeros = new int[2];
    boolean[] lineBreak = new boolean[2];
    for (int i = 0; i < (head.length & ~1); i++) {
      if (head[i] == 0) {
        zeros[i & 1]++;
        lineBreak[i & 1] |= head[i ^ 1] == '\n' || head[i ^ 1] == '\r';
      }
    }
    int side = zeros[1] > zeros[0] ? 1 : 0;
    int share = lineBreak[side] ? 16 : 3;
    if (zeros[side] < 3 || zeros[side] * share < head.length || zeros[1 - side] * 4 > zeros[side]) {
      return null;
    }
    return side == 1 ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
  }

  /** An id may hold control characters, so a few of them in valid text prove nothing. */
  private static boolean isBinary(byte[] head) {
    int controls = 0;
    for (byte b : head) {
      if (b >= 0 && b < ' ' && b != '\t' && b != '\n' && b != '\r' && b != 0x1a) {
        controls++;
      }
    }
    long invalid = new String(head, UTF_8).chars().filter(c -> c == 0xfffd || c == 0xffff).count();
    return controls > 4 && controls * (invalid > 1 ? 50L : 3L) > head.length;
  }
}
