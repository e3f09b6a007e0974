package dev.linchpin.core.internal.storage.spill;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;

/**
 * The start of a record.
 *
 * @param oldest the earliest time of an edge or a reference that can expire, or {@code NO_TIME}
 * @param firstEnd when the first of its intervals ends, or {@code NO_TIME}
 */
record RecordHeader(int vertices, long edges, long oldest, long firstEnd) {

  static RecordHeader read(BinaryReader in) {
    return new RecordHeader(
        in.readCount(), in.readUnsigned(), in.readOptional(NO_TIME), in.readOptional(NO_TIME));
  }

  void write(BinaryWriter out) {
    out.writeUnsigned(vertices);
    out.writeUnsigned(edges);
    out.writeOptional(oldest, NO_TIME);
    out.writeOptional(firstEnd, NO_TIME);
  }
}
