package dev.linchpin.formats.container;

import dev.linchpin.formats.reading.InputException;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Turns whatever a file or a decompressor throws into one line that names the file. */
final class GuardedStream extends InputStream {
  private final String name;
  private final InputStream in;
  private final boolean packed;

  GuardedStream(String name, InputStream in, boolean packed) {
    this.name = name;
    this.in = in;
    this.packed = packed;
  }

  static IOException failure(String name, boolean packed, Exception cause) throws IOException {
    InputException.rethrowIfOfStore(cause);
    String problem = packed ? "the archive is cut off or damaged" : "cannot be read";
    String detail = ExceptionUtils.getRootCause(cause).getMessage();
    return new InputException(name, problem + (detail == null ? "" : " (" + detail + ")"));
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    try {
      int count;
      do {
        count = in.read(bytes, offset, length);
      } while (count == 0 && length > 0);
      return count;
    } catch (IOException | RuntimeException e) {
      throw failure(name, packed, e);
    }
  }

  /** A decompressor cannot tell, and is simply read. */
  @Override
  public int available() throws IOException {
    return packed ? 0 : in.available();
  }
}
