package dev.linchpin.connectors.store;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import org.apache.commons.io.IOUtils;
import org.apache.flink.core.fs.FSDataInputStream;
import org.apache.flink.core.fs.Path;

/** Reads a file of one of Flink's file systems into heap buffers, at any place. */
final class RemoteChannel implements SeekableByteChannel {
  private final StoredFile file;
  private final FSDataInputStream in;
  private long position;
  private boolean open = true;

  RemoteChannel(StoredFile file) throws IOException {
    this.file = file;
    try {
      in = Stores.fileSystem(file.name()).open(new Path(file.name()));
    } catch (IOException | RuntimeException e) {
      throw Stores.failure(file.name(), e);
    }
  }

  /** The file ends where it did when it was listed. An earlier end is a broken connection. */
  @Override
  public int read(ByteBuffer into) throws IOException {
    if (position >= file.size()) {
      return -1;
    }
    try {
      if (in.getPos() != position) {
        in.seek(position);
      }
      int most = (int) Math.min(into.remaining(), file.size() - position);
      int count = in.read(into.array(), into.arrayOffset() + into.position(), most);
      if (count < 0) {
        throw new EOFException("it ends before its size");
      }
      into.position(into.position() + count);
      position += count;
      return count;
    } catch (IOException | RuntimeException e) {
      throw Stores.failure(file.name(), e);
    }
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public SeekableByteChannel position(long next) {
    position = next;
    return this;
  }

  @Override
  public long size() {
    return file.size();
  }

  @Override
  public int write(ByteBuffer bytes) {
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long size) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public void close() {
    open = false;
    // All that was read is right, whatever happens to the connection now.
    IOUtils.closeQuietly(in);
  }
}
