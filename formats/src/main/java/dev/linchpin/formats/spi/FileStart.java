package dev.linchpin.formats.spi;

import dev.linchpin.formats.container.Unpacker;
import dev.linchpin.formats.text.TextInput;
import dev.linchpin.formats.text.TextSample;
import java.io.IOException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** A plain file whose format is not known yet. */
public final class FileStart {
  /** Its name, and its bytes for a binary format that has claimed it. */
  public final Unpacker.Member member;

  private final boolean pauses;
  private final @Nullable Charset encoding;
  private @Nullable TextSample sample;

  /** Reads nothing yet. If the file pauses, a full sample is not waited for. */
  public FileStart(Unpacker.Member member, boolean pauses, @Nullable Charset encoding) {
    this.member = member;
    this.pauses = pauses;
    this.encoding = encoding;
  }

  /** The file as text, with at least one line if a text format asks. Fails if it is binary. */
  public TextSample text() throws IOException {
    if (sample == null) {
      sample = new TextSample(TextInput.open(member.name(), member.content(), pauses, encoding));
    }
    return sample;
  }

  public @Nullable Charset declaredEncoding() {
    return sample == null ? null : sample.input.declared();
  }
}
