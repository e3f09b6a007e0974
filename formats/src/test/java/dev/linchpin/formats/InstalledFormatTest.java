package dev.linchpin.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.formats.testkit.ReadResult;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

/** A format needs one service entry, and nothing here knows of it. */
class InstalledFormatTest {
  @Test
  void readsFilesThroughCompressionAndRejectsAsAnyFormatDoes() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(pairs(new byte[] {1, 2, 2, 3, 4}));
    }
    ReadResult read = ReadResult.of(packed.toByteArray(), ReadResult.DEFAULTS);

    assertThat(read.changes).containsExactly("+1>2", "+2>3");
    assertThat(read.rejections).singleElement().asString().startsWith("in:3 the target is missing");
    assertThat(read.descriptions).containsExactly("gzip, pairs");
  }

  private static byte[] pairs(byte[] ends) {
    return ByteBuffer.allocate(PairsFormat.MAGIC.length + ends.length)
        .put(PairsFormat.MAGIC)
        .put(ends)
        .array();
  }
}
