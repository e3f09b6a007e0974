package dev.linchpin.formats.protobuf;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.Descriptors.OneofDescriptor;
import com.google.protobuf.WireFormat;
import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.FlatRecord.Absence;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.schema.BinarySchema;
import dev.linchpin.formats.schema.SchemaFrame;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Lays out the records of one schema. */
final class ProtobufSchema implements BinarySchema {
  private static final int MOST_SLOTS = 8 * Limits.LISTED_VALUES;

  /** Of a type and all that it may hold: how it has nulls, and the most oneofs in one message. */
  private record Traits(Absence absence, int oneofs) {}

  private final FileDescriptor file;
  private final @Nullable Descriptor ofBareRecords;
  private final Map<Descriptor, Traits> traits = new HashMap<>();

  ProtobufSchema(FileDescriptor file, @Nullable Descriptor ofBareRecords) {
    this.file = file;
    this.ofBareRecords = ofBareRecords;
  }

  @Override
  public String format() {
    return "Protobuf";
  }

  @Override
  public String layOut(SchemaFrame frame, FlatRecord record) throws BadRecord {
    byte[] bytes = frame.bytes();
    byte[] header = frame.restOfHeader();
    var in = CodedInputStream.newInstance(bytes, frame.start(), bytes.length - frame.start());
    CodedInputStream indexes = header == null ? in : CodedInputStream.newInstance(header);
    Descriptor type = ofBareRecords != null ? ofBareRecords : find(indexes);
    FieldPath root = record.beginTyped(bytes);
    Traits its = traits.computeIfAbsent(type, ProtobufSchema::traitsOf);
    record.describe(type.getName(), its.absence);
    int from = frame.start() + in.getTotalBytesRead();
    try {
      // The library gives each message a slot for each oneof, even if it takes only two bytes.
      if ((long) bytes.length * its.oneofs > MOST_SLOTS && slotsOf(type, in, 0) > MOST_SLOTS) {
        throw new BadRecord(Limits.TOO_MANY_VALUES);
      }
      new MessageFlattener(record).addRecord(type, bytes, from, root);
    } catch (IOException | RuntimeException e) {
      // A map's entry or a well-known type may also lack the fields that its kind has.
      throw MessageFlattener.misfit("it is cut off, damaged or nested too deeply");
    }
    return type.getName();
  }

  /** Counts the oneofs in the rest of a message, and in the messages within it. */
  private static long slotsOf(Descriptor type, CodedInputStream in, int depth)
      throws IOException, BadRecord {
    BadRecord.rejectIf(depth > 2 * Limits.DEPTH, Limits.TOO_DEEP);
    long slots = type.getOneofCount();
    for (int tag;
        (tag = in.readTag()) != 0
            && WireFormat.getTagWireType(tag) != WireFormat.WIRETYPE_END_GROUP; ) {
      FieldDescriptor field = type.findFieldByNumber(WireFormat.getTagFieldNumber(tag));
      if (field == null
          || field.getJavaType() != FieldDescriptor.JavaType.MESSAGE
          || field.getLiteType().getWireType() != WireFormat.getTagWireType(tag)) {
        in.skipField(tag);
      } else {
        boolean isGroup = field.getType() == FieldDescriptor.Type.GROUP;
        slots +=
            slotsOf(
                field.getMessageType(),
                isGroup ? in : CodedInputStream.newInstance(in.readByteBuffer()),
                depth + 1);
      }
    }
    return slots;
  }

  /**
   * Confluent's converter either marks every column that may be null, or none. Debezium's envelope
   * always has such fields, so one mark anywhere means that the other fields are never null.
   */
  private static Traits traitsOf(Descriptor type) {
    Set<Descriptor> met = new HashSet<>(Set.of(type));
    Deque<Descriptor> unvisited = new ArrayDeque<>(met);
    boolean marked = false;
    while (!unvisited.isEmpty()) {
      for (FieldDescriptor field : unvisited.pop().getFields()) {
        if (field.getJavaType()
            != FieldDescriptor.JavaType.MESSAGE) { // An optional field is a oneof by itself.
          OneofDescriptor oneof = field.getContainingOneof();
          marked |= field.hasPresence() && (oneof == null || oneof.getFieldCount() == 1);
        } else if (met.add(field.getMessageType())) {
          marked |= MessageFlattener.isWrapper(field.getMessageType());
          unvisited.push(field.getMessageType());
        }
      }
    }
    int oneofs = met.stream().mapToInt(Descriptor::getOneofCount).max().orElse(0);
    return new Traits(marked ? Absence.NULL : Absence.ZERO, oneofs);
  }

  /** The indexes give a message's place in the file, and then in each outer message. */
  private Descriptor find(CodedInputStream indexes) throws BadRecord {
    try {
      int count = indexes.readSInt32();
      Descriptor type = file.getMessageType(count == 0 ? 0 : indexes.readSInt32());
      for (int left = count; left != 0 && left != 1; left--) {
        type = type.getNestedType(indexes.readSInt32());
      }
      return type;
    } catch (IOException | IndexOutOfBoundsException e) {
      throw new BadRecord("its Protobuf indexes are damaged, or name no message of the schema");
    }
  }
}
