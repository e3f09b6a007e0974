package dev.linchpin.connectors.file;

import java.io.IOException;
import java.net.URI;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.flink.core.fs.FSDataInputStream;
import org.apache.flink.core.fs.FSDataInputStreamWrapper;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.FileSystemFactory;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.fs.local.LocalFileSystem;

/** The disk as a remote file system, which counts and can fail. */
public final class LakeFileSystem extends LocalFileSystem {
  static final String SCHEME = "lake://host";
  static final AtomicInteger OPENED = new AtomicInteger();
  static volatile long failsAt = Long.MAX_VALUE;

  public static final class Factory implements FileSystemFactory {
    @Override
    public String getScheme() {
      return "lake";
    }

    @Override
    public FileSystem create(URI uri) {
      return new LakeFileSystem();
    }
  }

  @Override
  public FSDataInputStream open(Path file) throws IOException {
    OPENED.incrementAndGet();
    return new FSDataInputStreamWrapper(super.open(file)) {
      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        if (getPos() >= failsAt) {
          throw new IOException("connection reset");
        }
        return super.read(bytes, offset, length);
      }
    };
  }
}
