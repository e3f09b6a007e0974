package dev.linchpin.connectors.file.applied;

import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/** The size and two independent checksums of a stream's first bytes. Both run at memory's speed. */
public final class Checksums {
  private final InputStream in;
  private final CRC32 first = new CRC32();
  private final CRC32C second = new CRC32C();
  private final byte[] buffer = new byte[1 << 13];
  private long size;

  /** The caller closes the stream. */
  public Checksums(InputStream in) {
    this.in = in;
  }

  /** Reads on, up to so many bytes in all. Saved state holds the text that it returns. */
  public String upTo(long limit) throws IOException {
    while (size < limit) {
      int count = in.read(buffer, 0, (int) Math.min(buffer.length, limit - size));
      if (count < 0) {
        break;
      }
      first.update(buffer, 0, count);
      second.update(buffer, 0, count);
      size += count;
    }
    return size + "-" + HexFormat.of().toHexDigits(first.getValue() << 32 | second.getValue());
  }
}
