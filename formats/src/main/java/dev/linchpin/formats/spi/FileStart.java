package dev.linchpin.formats.spi;

import dev.linchpin.formats.container.Unpacker;
import dev.linchpin.formats.text.TextInput;
import dev.linchpin.formats.text.TextSample;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** A plain file whose format is not known yet. */
public final class FileStart {
  /** Its name, and its bytes for a binary format that has claimed it. */
  public final Unpacker.Member member;

  private final boolean pauses;
  private final @Nullable Charset encoding;
  private final ObjLongConsumer<String> overlong;
  private @Nullable TextSample sample;

  /**
   * Reads nothing yet.
   *
   * @param pauses whether more may be slow to come, so that the sample is not waited for
   * @param overlong gets the start and the line number of each oversized record at the top
   */
  public FileStart(
      Unpacker.Member member,
      boolean pauses,
      @Nullable Charset encoding,
      ObjLongConsumer<String> overlong) {
    this.member = member;
    this.pauses = pauses;
    this.encoding = encoding;
    this.overlong = overlong;
  }

  /** The file as text, with at least one line if a text format asks. Fails if it is binary. */
  public TextSample text() throws IOException {
    if (sample == null) {
      TextInput input = TextInput.open(member.name(), member.content(), pauses, encoding);
      sample = new TextSample(input, overlong);
    }
    return sample;
  }

  /** The encoding that was declared or marked, if the file is read as text. */
  public @Nullable Charset declaredEncoding() {
    return sample == null ? null : sample.input.declared();
  }
}
