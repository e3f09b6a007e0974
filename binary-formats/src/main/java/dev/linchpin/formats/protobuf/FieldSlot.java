package dev.linchpin.formats.protobuf;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.OneofDescriptor;
import com.google.protobuf.WireFormat;
import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Limits;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A field of a message, and what the current record has for it. */
final class FieldSlot {
  final FieldDescriptor field;
  final FieldDescriptor.Type type;
  final boolean repeated;

  final @Nullable OneofDescriptor oneof;

  /** The first elements of a list, or the pieces of a message. */
  final LongArrayList values = new LongArrayList(0);

  final int wireType;
  private final boolean presence;
  private final int most;
  private boolean written;
  private long last;

  FieldSlot(FieldDescriptor field) {
    this.field = field;
    type = field.getType();
    repeated = field.isRepeated();
    oneof = field.getContainingOneof();
    presence = field.hasPresence() && !field.hasDefaultValue();
    wireType = field.getLiteType().getWireType();
    // A message may come in pieces, which are merged.
    most =
        field.isMapField() || (!repeated && isMessage())
            ? Limits.FIELDS
            : repeated ? Limits.ELEMENTS : 1;
  }

  static int start(long span) {
    return (int) (span >>> 32);
  }

  static int end(long span) {
    return (int) span;
  }

  boolean isMessage() {
    return type == FieldDescriptor.Type.MESSAGE;
  }

  /** A number's bits, or where bytes start and end; with no value, zero or no bytes. */
  long last() {
    return last;
  }

  void clear() {
    written = false;
    last = 0;
    if (most > 1) {
      values.clear();
    }
  }

  /** Reads the value after this tag, from a stream that starts at the offset. */
  void read(int tag, CodedInputStream in, int offset) throws IOException, BadRecord {
    int itsType = WireFormat.getTagWireType(tag);
    if (itsType == wireType) {
      keep(readOne(in, offset));
    } else if (repeated && itsType == WireFormat.WIRETYPE_LENGTH_DELIMITED) {
      int outer = in.pushLimit(in.readRawVarint32());
      while (!in.isAtEnd()) {
        keep(readOne(in, offset));
      }
      in.popLimit(outer);
    } else {
      // A library would pass over it, and give a default that names some other vertex.
      throw new IOException("the field " + Excerpts.quote(field.getName()) + " has another type");
    }
  }

  /** Appends the value of a field that is no list and no message. */
  void layOutSingle(FlatRecord record, FieldPath path, byte[] bytes) throws BadRecord {
    if (written) {
      layOut(record, path, bytes, last);
    } else {
      layOutAbsent(record, path);
    }
  }

  void layOutAbsent(FlatRecord record, FieldPath path) throws BadRecord {
    if (presence) {
      record.addNull(path);
    } else {
      layOutDefault(record, path);
    }
  }

  /** Appends the value that a field has when it is not written. */
  private void layOutDefault(FlatRecord record, FieldPath path) throws BadRecord {
    Object value = field.getDefaultValue();
    if (value instanceof EnumValueDescriptor choice) {
      record.addText(path, choice.getName());
    } else if (value instanceof Boolean flag) {
      record.addBoolean(path, flag);
    } else if (value instanceof Float number) {
      record.addFloat(path, number);
    } else if (value instanceof Double number) {
      record.addDouble(path, number);
    } else if (value instanceof Number number) {
      record.addNumber(path, number.longValue());
    } else {
      record.addText(path, value instanceof String text ? text : "");
    }
  }

  /** The usual types of an edge's fields, in a method small enough to be inlined. */
  void layOut(FlatRecord record, FieldPath path, byte[] bytes, long bits) throws BadRecord {
    if (type == FieldDescriptor.Type.STRING) {
      record.addText(path, bytes, start(bits), end(bits));
    } else if (type == FieldDescriptor.Type.INT64 || type == FieldDescriptor.Type.SFIXED64) {
      record.addNumber(path, bits);
    } else {
      layOutOther(record, path, bytes, bits);
    }
  }

  private void layOutOther(FlatRecord record, FieldPath path, byte[] bytes, long bits)
      throws BadRecord {
    switch (type) {
      case INT32, SFIXED32 -> record.addNumber(path, bits << 32 >> 32);
      case UINT32, FIXED32 -> record.addNumber(path, bits & 0xffff_ffffL);
      case UINT64, FIXED64 -> record.addUnsigned(path, bits);
      case SINT32 -> record.addNumber(path, CodedInputStream.decodeZigZag32((int) bits));
      case SINT64 -> record.addNumber(path, CodedInputStream.decodeZigZag64(bits));
      case FLOAT -> record.addFloat(path, Float.intBitsToFloat((int) bits));
      case DOUBLE -> record.addDouble(path, Double.longBitsToDouble(bits));
      case BOOL -> record.addBoolean(path, bits != 0);

      case BYTES -> record.addBinary(path, bytes, start(bits), end(bits));
      case ENUM -> {
        EnumValueDescriptor choice = field.getEnumType().findValueByNumber((int) bits);
        if (choice == null) {
          // As a number, it might be taken for an op.
          record.addUnusable(path, "<enum value " + (int) bits + ">");
        } else {
          record.addText(path, choice.getName());
        }
      }
      default -> throw new IllegalStateException(field + " is no plain value");
    }
  }

  private long readOne(CodedInputStream in, int offset) throws IOException {
    return switch (wireType) {
      case WireFormat.WIRETYPE_VARINT -> in.readRawVarint64();
      case WireFormat.WIRETYPE_FIXED32 -> in.readRawLittleEndian32();
      case WireFormat.WIRETYPE_FIXED64 -> in.readRawLittleEndian64();
      default -> {
        int length = in.readRawVarint32();
        long start = (long) offset + in.getTotalBytesRead();
        in.skipRawBytes(length);
        yield start << 32 | (start + length);
      }
    };
  }

  private void keep(long value) throws BadRecord {
    written = true;
    last = value;
    if (most == 1) {
      return;
    }
    if (values.size() < most) {
      values.add(value);
    } else if (most == Limits.FIELDS) {
      throw new BadRecord(Limits.TOO_MANY_FIELDS);
    }
  }
}
