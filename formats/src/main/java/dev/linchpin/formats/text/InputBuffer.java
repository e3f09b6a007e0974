package dev.linchpin.formats.text;

import dev.linchpin.formats.reading.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/** A window on a stream that holds the current record, from {@code start} to {@code position}. */
public final class InputBuffer {
  // How long the sample of a live stream is waited for, once it has a line.
  private static final int SAMPLE_WAIT_MILLIS = 100;

  private static final int POLL_MILLIS = 5;

  public byte[] bytes = new byte[2 * Limits.SAMPLE_BYTES];
  public int start;
  public int position;
  public int limit;

  // Bytes from here on are kept as well; negative if unset.
  int mark = -1;

  private final InputStream in;
  private final boolean live;
  private boolean ended;

  InputBuffer(InputStream in, boolean live) {
    this.in = in;
    this.live = live;
  }

  /** Reads more, which may move all offsets; false at the end of the stream. */
  boolean fill() throws IOException {
    if (ended) {
      return false;
    }
    if (limit == bytes.length) {
      int keep = mark >= 0 ? mark : start;
      byte[] target = limit - keep > bytes.length / 2 ? new byte[bytes.length * 2] : bytes;
      System.arraycopy(bytes, keep, target, 0, limit - keep);
      bytes = target;
      start -= keep;
      position -= keep;
      limit -= keep;
      mark = mark >= 0 ? 0 : -1;
    }
    int count = in.read(bytes, limit, bytes.length - limit);
    ended = count < 0;
    limit += Math.max(count, 0);
    return !ended;
  }

  /**
   * The unread bytes, left unread: a full sample of a stored input, and of a live one its next line
   * with what follows at once. A first line is whole unless it is over the record limit.
   */
  byte[] peek(int size) throws IOException {
    start = position;
    int firstLine = 0;
    while (firstLine <= Limits.RECORD_BYTES && (position + firstLine < limit || fill())) {
      byte next = bytes[position + firstLine++];
      if (next == '\n' || next == '\r') {
        break;
      }
    }
    int waited = 0;
    while (limit - position <= size && !ended && waited < SAMPLE_WAIT_MILLIS) {
      if (!live || in.available() > 0) {
        fill();
      } else {
        LockSupport.parkNanos(POLL_MILLIS * 1_000_000L);
        waited += POLL_MILLIS;
      }
    }
    int length = Math.min(limit - position, Math.max(size, firstLine));
    return Arrays.copyOfRange(bytes, position, position + length);
  }

  boolean endsAfter(int count) {
    return ended && position + count == limit;
  }

  /** The unread bytes as a stream; the buffer is not to be used afterwards. */
  public InputStream rest() {
    InputStream buffered = new ByteArrayInputStream(bytes, position, limit - position);
    return ended ? buffered : new SequenceInputStream(buffered, in);
  }
}
