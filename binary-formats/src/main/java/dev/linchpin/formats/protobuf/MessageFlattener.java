package dev.linchpin.formats.protobuf;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.Message;
import com.google.protobuf.WireFormat;
import com.google.protobuf.WrappersProto;
import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Limits;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Lays out a message's fields as they are declared. */
final class MessageFlattener {
  // The JSON name that marks a field to be passed over.
  static final String UNREAD = "<unread>";
  // The JSON name that marks bytes as a text, so that a fault in it matters only if it is used.
  static final String TEXT = "<text>";

  private static final long SECONDS_IN_NANOS = Long.MAX_VALUE / 1_000_000_000 - 3;
  private static final Set<String> WRAPPERS =
      WrappersProto.getDescriptor().getMessageTypes().stream()
          .map(Descriptor::getFullName)
          .collect(Collectors.toSet());

  private final FlatRecord record;

  MessageFlattener(FlatRecord record) {
    this.record = record;
  }

  static boolean isWrapper(Descriptor type) {
    return WRAPPERS.contains(type.getFullName());
  }

  static BadRecord misfit(String how) {
    return new BadRecord("the record does not fit its Protobuf schema: " + how);
  }

  /** Lays out an encoded message. */
  void addRecord(Descriptor type, byte[] bytes, int from, FieldPath root)
      throws IOException, BadRecord {
    int length = bytes.length - from;
    Object[] plain = readPlain(type, CodedInputStream.newInstance(bytes, from, length));
    Message message =
        plain != null
            ? DynamicMessage.getDefaultInstance(type)
            : DynamicMessage.newBuilder(type).mergeFrom(bytes, from, length).buildPartial();
    addFields(message, plain, root, 0);
  }

  /**
   * The values by field, if all are single ones of the usual types; otherwise null. This fast path
   * stays because the whole job is about a sixth slower with a DynamicMessage for each record.
   */
  private static Object @Nullable [] readPlain(Descriptor type, CodedInputStream in)
      throws IOException {
    Object[] values = new Object[type.getFieldCount()];
    for (int tag; (tag = in.readTag()) != 0; ) {
      FieldDescriptor field = type.findFieldByNumber(WireFormat.getTagFieldNumber(tag));
      if (field == null
          || field.isRepeated()
          || field.getLiteType().getWireType() != WireFormat.getTagWireType(tag)
          || (field.getContainingOneof() != null
              && field.getContainingOneof().getFieldCount() > 1)) {
        return null;
      }
      int i = field.getIndex();
      switch (field.getType()) {
        case BYTES -> values[i] = in.readBytes();
        case INT64, UINT64 -> values[i] = in.readInt64();
        case INT32, UINT32 -> values[i] = in.readInt32();
        case DOUBLE -> values[i] = in.readDouble();
        case ENUM ->
            values[i] = field.getEnumType().findValueByNumberCreatingIfUnknown(in.readEnum());
        default -> {
          return null;
        }
      }
    }
    return values;
  }

  private void addFields(Message message, Object @Nullable [] plain, FieldPath path, int depth)
      throws BadRecord {
    BadRecord.rejectIf(depth >= Limits.DEPTH, Limits.TOO_DEEP);
    Descriptor type = message.getDescriptorForType();
    for (int i = 0; i < type.getFieldCount(); i++) {
      FieldDescriptor field = type.getField(i);
      if (field.getType() == FieldDescriptor.Type.GROUP || field.getJsonName().equals(UNREAD)) {
        continue;
      }
      if (field.isRepeated()) {
        addItems(message, field, record.child(path, field.getName(), true), depth);
      } else {
        Object value = plain != null && plain[i] != null ? plain[i] : valueOf(message, field);
        add(field, value, path, field.getName(), depth);
      }
    }
  }

  private void addItems(Message message, FieldDescriptor field, FieldPath path, int depth)
      throws BadRecord {
    List<?> items = (List<?>) requireNonNull(valueOf(message, field));
    record.addContainer(path, !field.isMapField());
    if (!field.isMapField()) {
      for (int i = 0; i < items.size() && path.hasElement(i); i++) {
        add(field, items.get(i), path, Integer.toString(i), depth);
      }
      return;
    }
    FieldDescriptor key = field.getMessageType().findFieldByNumber(1);
    FieldDescriptor value = field.getMessageType().findFieldByNumber(2);
    // Of two entries with one key, the later counts.
    Map<String, Message> entries = new LinkedHashMap<>();
    MessageFlattener name = new MessageFlattener(new FlatRecord());
    for (Object entry : items) {
      name.add(key, valueOf((Message) entry, key), name.record.begin(), "", depth);
      entries.put(Excerpts.cut(name.record.row.text(0), Limits.ID_BYTES), (Message) entry);
    }
    for (Map.Entry<String, Message> entry : entries.entrySet()) {
      add(value, valueOf(entry.getValue(), value), path, entry.getKey(), depth + 1);
    }
  }

  /** The library puts aside a value that does not fit, and its default would name another id. */
  private static @Nullable Object valueOf(Message message, FieldDescriptor field) throws BadRecord {
    if (message.getUnknownFields().isEmpty()
        || !message.getUnknownFields().hasField(field.getNumber())) {
      boolean isNull = field.hasPresence() && !field.hasDefaultValue() && !message.hasField(field);
      return isNull ? null : message.getField(field);
    }
    List<Long> numbers = message.getUnknownFields().getField(field.getNumber()).getVarintList();
    if (field.getType() != FieldDescriptor.Type.ENUM || numbers.isEmpty()) {
      throw misfit("the field " + Excerpts.quote(field.getName()) + " has another type");
    }
    // The places of a list's elements are lost with it.
    Object unknown =
        field.getEnumType().findValueByNumberCreatingIfUnknown(numbers.get(0).intValue());
    return field.isRepeated()
        ? Collections.nCopies(message.getRepeatedFieldCount(field) + numbers.size(), unknown)
        : unknown;
  }

  private void add(
      FieldDescriptor field, @Nullable Object value, FieldPath parent, String name, int depth)
      throws BadRecord {
    if (value instanceof Message message) {
      addMessage(message, parent, name, depth + 1);
      return;
    }
    FieldPath path = record.child(parent, name, false);
    if (value == null) {
      record.at(path).addNull();
      return;
    }
    switch (field.getType()) {
      case UINT32, FIXED32 -> record.at(path).addNumber(Integer.toUnsignedLong((Integer) value));
      case UINT64, FIXED64 -> record.addUnsigned(path, (Long) value);
      case FLOAT -> record.addFloat(path, (Float) value);
      case DOUBLE -> record.addDouble(path, (Double) value);
      case BOOL -> record.addBoolean(path, (Boolean) value);
      case STRING -> record.at(path).addText((String) value);
      case BYTES -> {
        byte[] bytes = ((ByteString) value).toByteArray();
        if (field.getJsonName().equals(TEXT)) {
          record.addText(path, bytes, 0, bytes.length);
        } else {
          record.addBinary(path, bytes, 0, bytes.length);
        }
      }
      case ENUM -> {
        EnumValueDescriptor choice = (EnumValueDescriptor) value;
        if (choice.getIndex() < 0) {
          // As a number, it might be taken for an op.
          record.at(path).addUnusable("<enum value " + choice.getNumber() + ">");
        } else {
          record.at(path).addText(choice.getName());
        }
      }
      default -> record.at(path).addNumber(((Number) value).longValue());
    }
  }

  /** Some messages stand for one plain value: a time, a decimal, or a value that may be null. */
  private void addMessage(Message message, FieldPath parent, String name, int depth)
      throws BadRecord {
    Descriptor type = message.getDescriptorForType();
    FieldPath plain = record.child(parent, name, false);
    switch (isWrapper(type) ? "wrapper" : type.getFullName()) {
      case "wrapper", "google.type.Decimal" ->
          add(type.findFieldByNumber(1), part(message, 1), parent, name, depth);
      case "google.protobuf.Timestamp" -> {
        long seconds = (Long) part(message, 1);
        if (seconds > -SECONDS_IN_NANOS && seconds < SECONDS_IN_NANOS) {
          long nanos = seconds * 1_000_000_000 + (Integer) part(message, 2);
          record.at(plain).addTime(nanos, TimeUnit.NANOSECONDS);
        } else {
          record.at(plain).addTime(TimeUnit.SECONDS.toMillis(seconds), TimeUnit.MILLISECONDS);
        }
      }
      case "google.type.Date" -> {
        try {
          LocalDate date =
              LocalDate.of((int) part(message, 1), (int) part(message, 2), (int) part(message, 3));
          record.at(plain).addTime(date.toEpochDay(), TimeUnit.DAYS);
        } catch (DateTimeException e) {
          record.at(plain).addUnusable("<no whole date>");
        }
      }
      case "confluent.type.Decimal" -> {
        byte[] digits = ((ByteString) part(message, 1)).toByteArray();
        record.addDecimal(plain, digits, 0, digits.length, (int) part(message, 3));
      }
      default -> {
        FieldPath path = record.child(parent, name, true);
        record.addContainer(path, false);
        if (!path.isTooLong()) {
          addFields(message, null, path, depth);
        }
      }
    }
  }

  private static Object part(Message message, int number) throws BadRecord {
    return requireNonNull(
        valueOf(message, message.getDescriptorForType().findFieldByNumber(number)));
  }
}
