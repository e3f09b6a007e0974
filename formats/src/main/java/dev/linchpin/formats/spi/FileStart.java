package dev.linchpin.formats.spi;

import dev.linchpin.formats.container.Unpacker;
import dev.linchpin.formats.text.TextInput;
import dev.linchpin.formats.text.TextSample;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** A plain file whose format is not known yet. */
public final class FileStart {
  private final Unpacker.Member member;
  private final boolean pauses;
  private final ReadContext context;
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
      ReadContext context,
      ObjLongConsumer<String> overlong) {
    this.member = member;
    this.pauses = pauses;
    this.context = context;
    this.overlong = overlong;
  }

  /** What messages call the file. */
  public String name() {
    return member.name();
  }

  /** Whether the file starts with these bytes, of which there may be up to 512. */
  public boolean startsWith(byte[] magic) {
    return member.head().startsWith(new String(magic, StandardCharsets.ISO_8859_1));
  }

  /** The whole file, for a binary format that has claimed it. */
  public InputStream content() {
    return member.content();
  }

  /** The same, to be read at any place. It is closed with the input. */
  public SeekableByteChannel channel() throws IOException {
    return member.seekable().get();
  }

  /** The file as text, with at least one line if a text format asks. Fails if it is binary. */
  public TextSample text() throws IOException {
    if (sample == null) {
      TextInput input = TextInput.open(name(), content(), pauses, context.options().encoding());
      sample = new TextSample(input, overlong);
    }
    return sample;
  }

  /** The encoding that was declared or marked, if the file is read as text. */
  public @Nullable Charset declaredEncoding() {
    return sample == null ? null : sample.input().declared();
  }
}
