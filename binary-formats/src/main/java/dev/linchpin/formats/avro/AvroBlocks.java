package dev.linchpin.formats.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.formats.codec.BlockCodec;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Limits;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.apache.avro.InvalidNumberEncodingException;
import org.apache.avro.file.DataFileConstants;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/** The header and the blocks of a container file. A block is checked whole before it is read. */
final class AvroBlocks {
  private final InputStream in;
  private final BinaryDecoder values;
  private final byte[] marker;
  private final @Nullable BlockCodec codec;
  private String codecName = DataFileConstants.NULL_CODEC;
  private String schemaText = "";

  /** The current block, and the number of its records. */
  byte[] bytes = {};

  long count;

  AvroBlocks(InputStream content) throws IOException, BadRecord {
    in = new BufferedInputStream(content);
    values = DecoderFactory.get().directBinaryDecoder(in, null);
    take(DataFileConstants.MAGIC.length);
    for (long entries = number(); entries != 0; entries = number()) {
      if (entries < 0) {
        number();
      }
      for (long i = 0; i < Math.abs(entries); i++) {
        readEntry();
      }
    }
    marker = take(DataFileConstants.SYNC_SIZE);
    codec = codecOf(codecName);
  }

  static BadRecord damaged(String how) {
    return BadRecord.ofWholeInput("the Avro file is cut off or damaged (" + how + ")");
  }

  String schemaText() {
    return schemaText;
  }

  /** Such as {@code ", snappy"}; empty if the blocks are plain. */
  String describeCodec() {
    return codec == null ? "" : ", " + codecName;
  }

  /** Moves to the next block; false at the end. */
  boolean next() throws IOException, BadRecord {
    in.mark(1);
    if (in.read() < 0) {
      return false;
    }
    in.reset();
    bytes = new byte[0];
    count = number();
    long size = number();
    if (size > Limits.blockBytes()) {
      throw tooLarge();
    }
    byte[] packed = take(size);
    if (!Arrays.equals(take(marker.length), marker)) {
      throw damaged("a block does not end in the file's marker");
    }
    bytes = codec == null ? packed : unpack(codec, packed);
    if (count < 0 || count > bytes.length) {
      throw damaged("a block has fewer bytes than records");
    }
    return true;
  }

  private byte[] unpack(BlockCodec with, byte[] packed) throws BadRecord {
    int length = packed.length - (with == BlockCodec.SNAPPY ? Integer.BYTES : 0);
    if (length < 0) {
      throw damaged("a block has no checksum");
    }
    byte[] plain;
    try {
      plain = with.unpack(packed, length, Limits.blockBytes());
    } catch (IOException | RuntimeException e) {
      throw damaged("a block is not valid " + codecName);
    }
    if (plain == null) {
      throw tooLarge();
    }
    if (with == BlockCodec.SNAPPY) {
      CRC32 checksum = new CRC32();
      checksum.update(plain);
      if ((int) checksum.getValue() != ByteBuffer.wrap(packed).getInt(length)) {
        throw damaged("wrong checksum");
      }
    }
    return plain;
  }

  private void readEntry() throws IOException, BadRecord {
    String key = text();
    String value = text();
    if (key.equals(DataFileConstants.SCHEMA)) {
      schemaText = value;
    } else if (key.equals(DataFileConstants.CODEC)) {
      codecName = value;
    }
  }

  private String text() throws IOException, BadRecord {
    long length = number();
    if (length > Limits.SCHEMA_BYTES) {
      throw damaged("its header has a text of over 4 MiB");
    }
    return new String(take(length), UTF_8);
  }

  private long number() throws IOException, BadRecord {
    try {
      return values.readLong();
    } catch (EOFException | InvalidNumberEncodingException e) {
      throw damaged("a number has no end");
    }
  }

  /** The array grows with what is there, and not by what the length says. */
  private byte[] take(long length) throws IOException, BadRecord {
    byte[] taken = in.readNBytes((int) Math.max(length, 0));
    if (taken.length != length) {
      throw damaged("it ends too soon");
    }
    return taken;
  }

  private static BadRecord tooLarge() {
    return BadRecord.ofWholeInput(
        "an Avro block is damaged, or larger than an eighth of the heap (%d MiB)"
            .formatted(Limits.blockBytes() >> 20));
  }

  private static @Nullable BlockCodec codecOf(String name) throws BadRecord {
    return switch (name) {
      case DataFileConstants.NULL_CODEC -> null;
      case DataFileConstants.DEFLATE_CODEC -> BlockCodec.DEFLATE;
      case DataFileConstants.SNAPPY_CODEC -> BlockCodec.SNAPPY;
      case DataFileConstants.BZIP2_CODEC -> BlockCodec.BZIP2;
      case DataFileConstants.XZ_CODEC -> BlockCodec.XZ;
      case DataFileConstants.ZSTANDARD_CODEC -> BlockCodec.ZSTD;
      default ->
          throw BadRecord.ofWholeInput(
              "the Avro codec %s is not read; use snappy, deflate, zstandard, bzip2 or xz"
                  .formatted(Excerpts.quote(name)));
    };
  }
}
