package dev.linchpin.connectors.json;

import dev.linchpin.flink.internal.Inbound;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import org.apache.commons.io.input.UnsynchronizedBufferedInputStream;
import org.apache.commons.io.output.UnsynchronizedByteArrayOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a question from each line of a stream, in bounded memory. A line ends with LF, CR or both.
 * It never waits for more input than the line that it returns, so a person can type the questions.
 */
public final class QuestionLineReader {
  private final InputStream in;
  private final String name;
  private final QuestionJson.Defaults defaults;
  private final UnsynchronizedByteArrayOutputStream line =
      UnsynchronizedByteArrayOutputStream.builder().get();
  private long number;
  private boolean afterReturn;
  private boolean inRejectedLine;

  /** A line's location is this name and its number. The caller closes the stream. */
  public QuestionLineReader(InputStream in, String name, QuestionJson.Defaults defaults)
      throws IOException {
    this.in = new UnsynchronizedBufferedInputStream.Builder().setInputStream(in).get();
    this.name = name;
    this.defaults = defaults;
  }

  /**
   * The question or the rejection of the next line that is not blank, or null at the end. A line
   * that is too long is rejected as soon as it passes the limit.
   */
  public @Nullable Inbound next() throws IOException {
    while (readLine()) {
      number++;
      byte[] bytes = line.toByteArray();
      String location = name + ":" + number;
      if (bytes.length > QuestionJson.MOST_BYTES) {
        return QuestionJson.read(bytes, location, defaults);
      }
      String text = new String(bytes, StandardCharsets.UTF_8);
      if (number == 1 && text.startsWith("\ufeff")) {
        text = text.substring(1);
      }
      if (!text.isBlank()) {
        return QuestionJson.read(text, location, defaults);
      }
    }
    return null;
  }

  private boolean readLine() throws IOException {
    line.reset();
    for (int next = in.read(); next >= 0; next = in.read()) {
      boolean completesLineEnd = afterReturn && next == '\n';
      afterReturn = next == '\r';
      if (next == '\n' || next == '\r') {
        if (!completesLineEnd && !inRejectedLine) {
          return true;
        }
        inRejectedLine = false;
      } else if (!inRejectedLine) {
        line.write(next);
        inRejectedLine = line.size() > QuestionJson.MOST_BYTES;
        if (inRejectedLine) {
          return true;
        }
      }
    }
    return line.size() > 0;
  }
}
