package dev.linchpin.formats.protobuf;

import com.google.protobuf.WireFormat;
import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.reading.BadRecord;
import org.jspecify.annotations.Nullable;

/**
 * The fast path for a message of plain values. Writers put the fields in the order of their
 * numbers, and if that is the declared order too, one pass lays them out.
 */
final class PlainMessage {
  private static final int LAST_ONE_BYTE_TAG = 15;

  private final FieldSlot[] slots;
  private final FieldPath[] paths;
  private final byte[] tags;

  private PlainMessage(FieldSlot[] slots, FieldPath[] paths) {
    this.slots = slots;
    this.paths = paths;
    tags = new byte[slots.length];
    for (int i = 0; i < tags.length; i++) {
      tags[i] = (byte) (slots[i].field.getNumber() << 3 | slots[i].wireType);
    }
  }

  /** Null unless every field is one such value. */
  static @Nullable PlainMessage of(FieldSlot[] slots, FieldPath[] paths) {
    for (FieldSlot slot : slots) {
      if (slot.repeated
          || slot.isMessage()
          || slot.field.getNumber() > LAST_ONE_BYTE_TAG
          || (slot.oneof != null && slot.oneof.getFieldCount() > 1)) {
        return null;
      }
    }
    return new PlainMessage(slots, paths);
  }

  /** Returns false if the bytes are in any other form, and then the record must be begun again. */
  boolean layOut(FlatRecord record, byte[] bytes, int from) throws BadRecord {
    int at = from;
    for (int i = 0; i < tags.length; i++) {
      FieldSlot slot = slots[i];
      if (at == bytes.length || bytes[at] != tags[i]) {
        slot.layOutAbsent(record, paths[i]);
        continue;
      }
      at++;
      int fixedBits =
          slot.wireType == WireFormat.WIRETYPE_FIXED64
              ? Long.SIZE
              : slot.wireType == WireFormat.WIRETYPE_FIXED32 ? Integer.SIZE : 0;
      long bits = 0;
      boolean more = true;
      for (int shift = 0; more; shift += fixedBits == 0 ? 7 : 8) {
        if (at == bytes.length || shift >= Long.SIZE) {
          return false;
        }
        byte next = bytes[at++];
        bits |= (next & (fixedBits == 0 ? 0x7fL : 0xffL)) << shift;
        more = fixedBits == 0 ? next < 0 : shift + 8 < fixedBits;
      }
      if (slot.wireType == WireFormat.WIRETYPE_LENGTH_DELIMITED) {
        if (bits < 0 || bits > bytes.length - at) {
          return false;
        }
        bits = (long) at << 32 | (at + bits);
        at = FieldSlot.end(bits);
      }
      slot.layOut(record, paths[i], bytes, bits);
    }
    return at == bytes.length;
  }
}
