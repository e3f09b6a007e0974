package dev.linchpin.formats.codec;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.linchpin.formats.reading.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import net.jpountz.lz4.LZ4Factory;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.deflate.DeflateCompressorInputStream;
import org.apache.commons.compress.compressors.deflate.DeflateParameters;
import org.brotli.dec.BrotliInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;
import org.xerial.snappy.Snappy;

/** Unpacks one block in memory, and never more of it than the caller allows. */
public enum BlockCodec {
  DEFLATE,
  GZIP,
  BZIP2,
  XZ,
  ZSTD,
  BROTLI,
  SNAPPY,
  LZ4,
  /** LZ4 in Hadoop's frames; some writers give this name to plain LZ4. */
  HADOOP_LZ4;

  private static final int HADOOP_FRAME_HEAD = 8;

  /** For a block that does not say its size; null if that is over the limit. Not for LZ4. */
  public byte @Nullable [] unpack(byte[] packed, int length, int most) throws IOException {
    if (this == SNAPPY) {
      int size = Snappy.uncompressedLength(packed, 0, length);
      byte[] plain = size < 0 || size > most ? null : new byte[size];
      return plain != null && unpack(ByteBuffer.wrap(packed, 0, length), plain, size)
          ? plain
          : null;
    }
    try (InputStream in = open(new ByteArrayInputStream(packed, 0, length))) {
      byte[] plain = in.readNBytes(most);
      return in.read() < 0 ? plain : null;
    }
  }

  /** Fills the start of an array, and tells whether the block has just that size. */
  public boolean unpack(ByteBuffer block, byte[] plain, int size) throws IOException {
    byte[] packed = block.array();
    int from = block.arrayOffset() + block.position();
    int length = block.remaining();
    if (this == SNAPPY) {
      // The native code writes as much as the block says.
      return Snappy.uncompressedLength(packed, from, length) == size
          && Snappy.uncompress(packed, from, length, plain, 0) == size;
    }
    if (this == LZ4 || this == HADOOP_LZ4) {
      return (this == HADOOP_LZ4 && unpackHadoopFrames(packed, from, length, plain) == size)
          || unpackLz4(packed, from, length, plain, 0) == size;
    }
    try (InputStream in = open(new ByteArrayInputStream(packed, from, length))) {
      return in.readNBytes(plain, 0, size) == size && in.read() < 0;
    }
  }

  private InputStream open(InputStream packed) throws IOException {
    return switch (this) {
      case DEFLATE -> new DeflateCompressorInputStream(packed, withoutHeader());
      case GZIP -> new GZIPInputStream(packed, Limits.SAMPLE_BYTES);
      case BZIP2 -> new BZip2CompressorInputStream(packed);
      // The largest preset has a dictionary of 64 MiB, whatever the size of the block.
      case XZ -> new XZInputStream(packed, Math.max(65 << 10, Limits.blockBytes() >> 10));
      case ZSTD -> new ZstdInputStreamNoFinalizer(packed);
      case BROTLI -> new BrotliInputStream(packed);
      case SNAPPY, LZ4, HADOOP_LZ4 -> throw new IllegalStateException(this + " is no stream");
    };
  }

  private static DeflateParameters withoutHeader() {
    DeflateParameters parameters = new DeflateParameters();
    parameters.setWithZlibHeader(false);
    return parameters;
  }

  /** Each frame has its plain size, and then packed pieces with their sizes. -1 if they do not. */
  private static int unpackHadoopFrames(byte[] packed, int from, int length, byte[] plain) {
    ByteBuffer frames = ByteBuffer.wrap(packed, from, length);
    int size = 0;
    try {
      while (frames.remaining() >= HADOOP_FRAME_HEAD) {
        long frameEnd = size + Integer.toUnsignedLong(frames.getInt());
        while (size < frameEnd) {
          int piece = frames.getInt();
          int start = frames.position();
          frames.position(start + piece);
          size += unpackLz4(packed, start, piece, plain, size);
        }
      }
    } catch (RuntimeException notFramed) {
      return -1;
    }
    return size;
  }

  private static int unpackLz4(byte[] packed, int from, int length, byte[] plain, int at) {
    return LZ4Factory.safeInstance()
        .safeDecompressor()
        .decompress(packed, from, length, plain, at, plain.length - at);
  }
}
