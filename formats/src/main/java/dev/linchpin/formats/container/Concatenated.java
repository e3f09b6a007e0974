package dev.linchpin.formats.container;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.commons.io.input.CloseShieldInputStream;

/** Compressed streams in a row, read in bulk. The library would refuse zeros that pad them. */
final class Concatenated extends FilterInputStream {
  private static final CompressorStreamFactory FACTORY =
      new CompressorStreamFactory(
          /* decompressUntilEOF= */ false,
          /* memoryLimitInKb= */ (int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 2048));

  private final String method;
  private final InputStream packed;

  /** The packed stream must support marks. */
  Concatenated(String method, InputStream packed) {
    super(nullInputStream());
    this.method = method;
    this.packed = packed;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int count;
    while ((count = in.read(bytes, offset, length)) < 0 && hasMore()) {
      in.close();
      in = FACTORY.createCompressorInputStream(method, CloseShieldInputStream.wrap(packed));
    }
    return count;
  }

  private boolean hasMore() throws IOException {
    int next;
    do {
      packed.mark(1);
      next = packed.read();
    } while (next == 0);
    packed.reset();
    return next > 0;
  }
}
