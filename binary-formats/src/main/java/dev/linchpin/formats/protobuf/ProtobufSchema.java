package dev.linchpin.formats.protobuf;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.Descriptors.OneofDescriptor;
import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.FlatRecord.Absence;
import dev.linchpin.formats.reading.BadRecord;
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
  private final FileDescriptor file;
  private final @Nullable Descriptor ofBareRecords;
  private final Map<Descriptor, Absence> absences = new HashMap<>();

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
    record.describe(type.getName(), absences.computeIfAbsent(type, ProtobufSchema::absenceIn));
    try {
      new MessageFlattener(record)
          .addRecord(type, bytes, frame.start() + in.getTotalBytesRead(), root);
    } catch (IOException | RuntimeException e) {
      // A map's entry or a well-known type may also lack the fields that its kind has.
      throw MessageFlattener.misfit("it is cut off, damaged or nested too deeply");
    }
    return type.getName();
  }

  /**
   * Confluent's converter either marks every column that may be null, or none. Debezium's envelope
   * always has such fields, so one mark anywhere means that the other fields are never null.
   */
  private static Absence absenceIn(Descriptor type) {
    Set<Descriptor> met = new HashSet<>(Set.of(type));
    Deque<Descriptor> unvisited = new ArrayDeque<>(met);
    while (!unvisited.isEmpty()) {
      for (FieldDescriptor field : unvisited.pop().getFields()) {
        if (field.getJavaType() != FieldDescriptor.JavaType.MESSAGE) {
          // An optional field is a oneof by itself.
          OneofDescriptor oneof = field.getContainingOneof();
          if (field.hasPresence() && (oneof == null || oneof.getFieldCount() == 1)) {
            return Absence.NULL;
          }
        } else if (MessageFlattener.isWrapper(field.getMessageType())) {
          return Absence.NULL;
        } else if (met.add(field.getMessageType())) {
          unvisited.push(field.getMessageType());
        }
      }
    }
    return Absence.ZERO;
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
