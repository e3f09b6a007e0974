package dev.linchpin.formats.protobuf;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.OneofDescriptor;
import com.google.protobuf.WireFormat;
import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Limits;
import it.unimi.dsi.fastutil.longs.LongList;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A message type at one path. Its fields come in any order, so all are scanned first, and then laid
 * out as declared. The places below it are made when first met, since a schema may recurse.
 */
final class MessagePlace {
  /** The JSON name that marks a field to be passed over. */
  static final String UNREAD = "<unread>";

  private static final int LOW_NUMBERS = 64;

  /** How many fields the places of one schema hold. */
  static final class Count {
    int fields;
  }

  final Descriptor type;
  final String name;
  final FieldPath path;
  final @Nullable PlainMessage plain;

  private final FlatRecord record;
  private final int depth;
  private final Count kept;
  private final FieldSlot[] slots;
  private final FieldPath[] plainPaths;
  private final @Nullable FieldSlot[] byLowNumber = new FieldSlot[LOW_NUMBERS];
  private final Map<Integer, FieldSlot> byNumber = new HashMap<>();
  private final Map<FieldPath, MessagePlace> below = new HashMap<>();

  MessagePlace(Descriptor type, FlatRecord record, FieldPath path, int depth, Count kept)
      throws BadRecord {
    if (depth >= Limits.DEPTH || type.getFieldCount() > Limits.FIELDS) {
      throw new BadRecord(depth >= Limits.DEPTH ? Limits.TOO_DEEP : Limits.TOO_MANY_FIELDS);
    }
    this.type = type;
    this.record = record;
    this.path = path;
    this.depth = depth;
    this.kept = kept;
    name = type.getName();
    slots =
        type.getFields().stream()
            .filter(field -> field.getType() != FieldDescriptor.Type.GROUP)
            .filter(field -> !field.getJsonName().equals(UNREAD))
            .map(FieldSlot::new)
            .toArray(FieldSlot[]::new);
    plainPaths = new FieldPath[slots.length];
    for (int i = 0; i < slots.length; i++) {
      int number = slots[i].field.getNumber();
      byNumber.put(number, slots[i]);
      if (number < LOW_NUMBERS) {
        byLowNumber[number] = slots[i];
      }
      plainPaths[i] = record.child(path, slots[i].field.getName(), false);
    }
    plain = PlainMessage.of(slots, plainPaths);
    kept.fields += 1 + slots.length;
  }

  void clear() {
    for (FieldSlot slot : slots) {
      slot.clear();
    }
  }

  /** Takes in an encoded message, over what has been scanned since {@link #clear}. */
  void scan(byte[] bytes, int from, int to) throws IOException, BadRecord {
    CodedInputStream in = CodedInputStream.newInstance(bytes, from, to - from);
    for (int tag; (tag = in.readTag()) != 0; ) {
      FieldSlot slot = slot(WireFormat.getTagFieldNumber(tag));
      if (slot != null) {
        displaceRivals(slot);
        slot.read(tag, in, from);
      } else if (!in.skipField(tag)) {
        throw new IOException("a group ends that did not begin");
      }
    }
  }

  void layOutFields(byte[] bytes) throws IOException, BadRecord {
    for (int i = 0; i < slots.length; i++) {
      FieldSlot slot = slots[i];
      if (slot.repeated) {
        layOutRepeated(slot, bytes);
      } else if (slot.isMessage()) {
        layOutMessage(slot, slot.values, path, slot.field.getName(), bytes);
      } else {
        slot.layOutSingle(record, plainPaths[i], bytes);
      }
    }
  }

  /** Null if the message has no such field. */
  @Nullable FieldSlot slot(int number) {
    return number < LOW_NUMBERS ? byLowNumber[number] : byNumber.get(number);
  }

  /** Of a oneof, the last field counts. */
  private void displaceRivals(FieldSlot slot) {
    OneofDescriptor oneof = slot.oneof;
    for (int i = 0; oneof != null && i < oneof.getFieldCount(); i++) {
      FieldSlot rival = slot(oneof.getField(i).getNumber());
      if (rival != null && !rival.equals(slot)) {
        rival.clear();
      }
    }
  }

  private void layOutRepeated(FieldSlot slot, byte[] bytes) throws IOException, BadRecord {
    FieldPath list = record.child(path, slot.field.getName(), true);
    if (slot.field.isMapField()) {
      record.addObject(list);
      layOutMap(slot, list, bytes);
      return;
    }
    record.addList(list);
    for (int i = 0; i < slot.values.size(); i++) {
      String index = Integer.toString(i);
      if (slot.isMessage()) {
        layOutMessage(slot, slot.values.subList(i, i + 1), list, index, bytes);
      } else {
        slot.layOut(record, record.child(list, index, false), bytes, slot.values.getLong(i));
      }
    }
  }

  private void layOutMap(FieldSlot slot, FieldPath map, byte[] bytes)
      throws IOException, BadRecord {
    MessagePlace entry = placeOf(slot, map);
    FieldSlot key = entry.slot(1);
    FieldSlot value = entry.slot(2);
    if (key == null || value == null || key.repeated || key.isMessage() || value.repeated) {
      return;
    }
    // Of two entries with one key, the later counts.
    Map<String, Long> entries = new LinkedHashMap<>();
    FlatRecord name = new FlatRecord();
    for (int i = 0; i < slot.values.size(); i++) {
      entry.scanPieces(slot.values.subList(i, i + 1), bytes);
      key.layOut(name, name.beginTyped(bytes), bytes, key.last());
      entries.put(Excerpts.cut(name.row().text(0), Limits.ID_BYTES), slot.values.getLong(i));
    }
    for (Map.Entry<String, Long> each : entries.entrySet()) {
      entry.scanPieces(LongList.of(each.getValue()), bytes);
      if (value.isMessage()) {
        entry.layOutMessage(value, value.values, map, each.getKey(), bytes);
      } else {
        value.layOutSingle(record, record.child(map, each.getKey(), false), bytes);
      }
    }
  }

  private void layOutMessage(
      FieldSlot slot, LongList pieces, FieldPath parent, String own, byte[] bytes)
      throws IOException, BadRecord {
    if (pieces.isEmpty()) {
      record.addNull(record.child(parent, own, false));
      return;
    }
    MessagePlace inner = placeOf(slot, record.child(parent, own, true));
    inner.scanPieces(pieces, bytes);
    if (WellKnownTypes.includes(inner.type)) {
      WellKnownTypes.layOut(inner, record, record.child(parent, own, false), bytes);
    } else {
      record.addObject(inner.path);
      if (!inner.path.isTooLong()) {
        inner.layOutFields(bytes);
      }
    }
  }

  private void scanPieces(LongList pieces, byte[] bytes) throws IOException, BadRecord {
    clear();
    for (int i = 0; i < pieces.size(); i++) {
      scan(bytes, FieldSlot.start(pieces.getLong(i)), FieldSlot.end(pieces.getLong(i)));
    }
  }

  private MessagePlace placeOf(FieldSlot slot, FieldPath at) throws BadRecord {
    MessagePlace place = below.get(at);
    if (place == null) {
      place = new MessagePlace(slot.field.getMessageType(), record, at, depth + 1, kept);
      below.put(at, place);
    }
    return place;
  }
}
