package dev.linchpin.formats.schema;

import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.NestedDecoder;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.OpWords;

/** Takes account of the names of records' types, since some producers have a type for each op. */
public final class RecordTypes {
  private final boolean isField;
  private final boolean hasOpField;
  private String harmless = "";

  public RecordTypes(ReadOptions options) {
    isField = options.namesGiven().contains(FlatRecord.TYPE_FIELD);
    hasOpField = options.fields.containsKey(Role.OP);
  }

  /** Adds the type to the record if the options name it, and refuses a removal that would add. */
  public void apply(String type, NestedDecoder nested) throws BadRecord {
    if (isField) {
      nested.record.addType(type);
    } else if (!hasOpField && !type.equals(harmless)) {
      if (!OpWords.soundsLikeRemoval(type)) {
        harmless = type;
      } else if (nested.shape().layout.op < 0) {
        throw BadRecord.ambiguous(
            "the type %q sounds like a removal; if it is one, give --fields op=@type --ops %w; to add its edges, give --fields op=_",
            type, type + "=remove");
      }
    }
  }
}
