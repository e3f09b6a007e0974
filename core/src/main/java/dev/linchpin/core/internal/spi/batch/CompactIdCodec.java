package dev.linchpin.core.internal.spi.batch;

import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import dev.linchpin.core.internal.spi.util.Words;

/** The stored form of {@link IdStore#write} with its tag, but a UUID is the tag 2 and 16 bytes. */
public final class CompactIdCodec {
  private static final int UUID = 2;

  private final IdStore ids;
  private final byte[] text = new byte[Long.BYTES * Words.count(Uuids.TEXT_LENGTH)];
  private final byte[] bytes = new byte[Uuids.BYTES];

  /** For one thread. */
  public CompactIdCodec(IdStore ids) {
    this.ids = ids;
  }

  /** Writes an id of the store. */
  public void write(int ref, BinaryWriter out) {
    if (ids.unpackAscii(ref, Uuids.TEXT_LENGTH, text) && Uuids.toBytes(text, bytes)) {
      out.writeByte(UUID);
      out.write(bytes);
    } else {
      ids.write(ref, /* tagged= */ true, out);
    }
  }

  /** Adds an id to the store. */
  public int read(BinaryReader in) {
    int tag = in.readByte();
    if (tag != UUID) {
      return ids.readAfter(tag, in);
    }
    in.read(bytes);
    Uuids.toText(bytes, text);
    return ids.addAscii(text, Uuids.TEXT_LENGTH);
  }
}
