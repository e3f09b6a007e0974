package dev.linchpin.formats.parquet;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import net.jpountz.lz4.LZ4Factory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.brotli.dec.BrotliInputStream;
import org.xerial.snappy.Snappy;

/** Unpacks pages without Hadoop, which the library's own codecs need. */
final class ParquetCodecs {
  private ParquetCodecs() {}

  /** Fails unless the plain bytes have just that size. */
  static byte[] unpack(CompressionCodecName codec, byte[] packed, int size) throws IOException {
    if (codec == CompressionCodecName.UNCOMPRESSED) {
      return packed;
    }
    byte[] plain = new byte[size];
    InputStream in = new ByteArrayInputStream(packed);
    boolean fits =
        switch (codec) {
          // The native code writes as much as the page says.
          case SNAPPY ->
              Snappy.uncompressedLength(packed) == size
                  && Snappy.uncompress(packed, 0, packed.length, plain, 0) == size;
          case GZIP -> fills(new GZIPInputStream(in), plain);
          case ZSTD -> fills(new ZstdInputStreamNoFinalizer(in), plain);
          case BROTLI -> fills(new BrotliInputStream(in), plain);
          // LZ4 means Hadoop's frames, but some writers leave them out.
          case LZ4, LZ4_RAW ->
              (codec == CompressionCodecName.LZ4 && unpackHadoopFrames(packed, plain) == size)
                  || unpackLz4(packed, 0, packed.length, plain, 0) == size;
          default -> throw new IOException(codec + " is not read");
        };
    if (!fits) {
      throw new IOException("a page has another size than its header says");
    }
    return plain;
  }

  private static boolean fills(InputStream in, byte[] plain) throws IOException {
    try (in) {
      return in.readNBytes(plain, 0, plain.length) == plain.length && in.read() < 0;
    }
  }

  /** Each frame has its plain size, and then packed pieces with their sizes. -1 if they do not. */
  private static int unpackHadoopFrames(byte[] packed, byte[] plain) {
    ByteBuffer frames = ByteBuffer.wrap(packed);
    int size = 0;
    try {
      while (frames.remaining() >= 2 * Integer.BYTES) {
        long frameEnd = size + Integer.toUnsignedLong(frames.getInt());
        while (size < frameEnd) {
          int piece = frames.getInt();
          size += unpackLz4(packed, frames.position(), piece, plain, size);
          frames.position(frames.position() + piece);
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
