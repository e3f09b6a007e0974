package dev.linchpin.formats.codec;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.linchpin.formats.reading.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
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

  /** Null if there are more than so many bytes. LZ4 does not say its size, and takes that room. */
  public byte @Nullable [] unpack(byte[] packed, int from, int length, int most)
      throws IOException {
    if (this == SNAPPY) {
      int size = Snappy.uncompressedLength(packed, from, length);
      if (size < 0 || size > most) {
        return null;
      }
      byte[] plain = new byte[size];
      Snappy.uncompress(packed, from, length, plain, 0);
      return plain;
    }
    if (this == LZ4 || this == HADOOP_LZ4) {
      byte[] plain = new byte[most];
      int size = this == LZ4 ? -1 : unpackHadoopFrames(packed, from, length, plain);
      size = size >= 0 ? size : unpackLz4(packed, from, length, plain, 0);
      return size == most ? plain : Arrays.copyOf(plain, size);
    }
    try (InputStream in = open(new ByteArrayInputStream(packed, from, length))) {
      byte[] plain = in.readNBytes(most);
      return in.read() < 0 ? plain : null;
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
    return size == plain.length ? size : -1;
  }

  private static int unpackLz4(byte[] packed, int from, int length, byte[] plain, int at) {
    return LZ4Factory.safeInstance()
        .safeDecompressor()
        .decompress(packed, from, length, plain, at, plain.length - at);
  }
}
