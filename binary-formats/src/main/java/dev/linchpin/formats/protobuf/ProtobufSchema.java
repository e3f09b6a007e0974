package dev.linchpin.formats.protobuf;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.schema.BinarySchema;
import dev.linchpin.formats.schema.SchemaFrame;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lays out the records of one schema. */
final class ProtobufSchema implements BinarySchema {
  private static final int MOST_KEPT_FIELDS = 20_000;

  private final FileDescriptor file;
  private final @Nullable Descriptor ofBareRecords;
  private final Map<Descriptor, MessagePlace> tops = new HashMap<>();
  private final MessagePlace.Count kept = new MessagePlace.Count();
  private @Nullable MessagePlace last;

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
    Descriptor type = ofBareRecords != null ? ofBareRecords : find(frame.readMessageIndexes());
    byte[] bytes = frame.bytes();
    MessagePlace top = topFor(type, record, record.beginTyped(bytes));
    PlainMessage plain = top.plain;
    if (plain != null && plain.layOut(record, bytes, frame.start())) {
      return top.name;
    }
    record.row().clear();
    try {
      top.clear();
      top.scan(bytes, frame.start(), bytes.length);
      top.layOutFields(bytes);
    } catch (IOException e) {
      String how =
          e instanceof InvalidProtocolBufferException ? "it is cut off or damaged" : e.getMessage();
      throw new BadRecord("the record does not fit its Protobuf schema: " + how);
    }
    return top.name;
  }

  @SuppressWarnings("ReferenceEquality")
  private MessagePlace topFor(Descriptor type, FlatRecord record, FieldPath root) throws BadRecord {
    MessagePlace top = last;
    if (top != null && (top.path != root || kept.fields > MOST_KEPT_FIELDS)) {
      tops.clear();
      kept.fields = 0;
      top = null;
    }
    if (top == null || top.type != type) {
      top = tops.get(type);
      top = top != null ? top : new MessagePlace(type, record, root, 0, kept);
      tops.put(type, top);
      last = top;
    }
    return top;
  }

  private Descriptor find(int[] indexes) throws BadRecord {
    Descriptor type = null;
    for (int index : indexes) {
      int count = type == null ? file.getMessageTypeCount() : type.getNestedTypeCount();
      if (index < 0 || index >= count) {
        throw new BadRecord("its Protobuf schema has no message at " + Arrays.toString(indexes));
      }
      type = type == null ? file.getMessageType(index) : type.getNestedType(index);
    }
    return requireNonNull(type);
  }
}
