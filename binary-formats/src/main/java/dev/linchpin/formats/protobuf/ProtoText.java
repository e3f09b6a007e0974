package dev.linchpin.formats.protobuf;

import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.EnumDescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.squareup.wire.Syntax;
import com.squareup.wire.schema.Field;
import com.squareup.wire.schema.Location;
import com.squareup.wire.schema.internal.parser.EnumElement;
import com.squareup.wire.schema.internal.parser.FieldElement;
import com.squareup.wire.schema.internal.parser.MessageElement;
import com.squareup.wire.schema.internal.parser.OneOfElement;
import com.squareup.wire.schema.internal.parser.ProtoFileElement;
import com.squareup.wire.schema.internal.parser.ProtoParser;
import com.squareup.wire.schema.internal.parser.TypeElement;
import dev.linchpin.formats.reading.BadRecord;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns {@code .proto} text into a descriptor, with no more in it than decoding needs. */
final class ProtoText {
  private static final Pattern MAP =
      Pattern.compile("map\\s*<\\s*([\\w.]+)\\s*,\\s*([\\w.]+)\\s*>");
  private static final Pattern SCALAR =
      Pattern.compile("double|float|[us]?int(32|64)|s?fixed(32|64)|bool|string|bytes");

  /** A field, and the oneof that it is in, or "". */
  private record Member(FieldElement field, String oneof) {}

  private ProtoText() {}

  static FileDescriptorProto parse(String name, String text) throws BadRecord {
    try {
      return convert(
          name, ProtoParser.Companion.parse(Location.get(name), text.replace("\ufeff", "")));
    } catch (RuntimeException | StackOverflowError e) {
      String detail = Objects.toString(e.getMessage(), "nested too deeply");
      throw ProtoFiles.invalid(
          detail.contains("edition") ? "for an edition, give a descriptor set" : detail);
    }
  }

  private static FileDescriptorProto convert(String name, ProtoFileElement parsed) {
    boolean proto3 = parsed.getSyntax() == Syntax.PROTO_3;
    FileDescriptorProto.Builder file =
        FileDescriptorProto.newBuilder()
            .setName(name)
            .setSyntax(proto3 ? "proto3" : "proto2")
            .setPackage(Objects.toString(parsed.getPackageName(), ""))
            .addAllDependency(parsed.getImports())
            .addAllDependency(parsed.getWeakImports());
    for (String imported : parsed.getPublicImports()) {
      file.addPublicDependency(file.getDependencyCount()).addDependency(imported);
    }
    for (TypeElement type : parsed.getTypes()) {
      if (type instanceof MessageElement message) {
        file.addMessageType(convert(message, proto3));
      } else if (type instanceof EnumElement choices) {
        file.addEnumType(convert(choices));
      }
    }
    return file.build();
  }

  /** The entries of maps come after the declared messages, which records name by position. */
  private static DescriptorProto convert(MessageElement parsed, boolean proto3) {
    DescriptorProto.Builder message = DescriptorProto.newBuilder().setName(parsed.getName());
    for (TypeElement type : parsed.getNestedTypes()) {
      if (type instanceof MessageElement nested) {
        message.addNestedType(convert(nested, proto3));
      } else if (type instanceof EnumElement choices) {
        message.addEnumType(convert(choices));
      }
    }
    message.getOptionsBuilder().setMapEntry(isMapEntry(parsed));
    List<String> oneofs = new ArrayList<>();
    for (Member member : membersOf(parsed, proto3)) {
      FieldDescriptorProto.Builder field = convert(member.field(), message);
      if (!member.oneof().isEmpty()) {
        if (!oneofs.contains(member.oneof())) {
          oneofs.add(member.oneof());
          message.addOneofDeclBuilder().setName(member.oneof());
        }
        field.setOneofIndex(oneofs.indexOf(member.oneof()));
      }
      message.addField(field);
    }
    return message.build();
  }

  /** A schema that was printed from a descriptor may spell out the entries of its maps. */
  private static boolean isMapEntry(MessageElement parsed) {
    return parsed.getOptions().stream()
        .anyMatch(
            option -> option.getName().equals("map_entry") && option.getValue().equals("true"));
  }

  /** In the order of the text. In proto3 an optional field is a oneof by itself. */
  private static List<Member> membersOf(MessageElement parsed, boolean proto3) {
    List<Member> members = new ArrayList<>();
    for (FieldElement field : parsed.getFields()) {
      boolean optional = proto3 && field.getLabel() == Field.Label.OPTIONAL;
      members.add(new Member(field, optional ? "__optional_" + field.getName() : ""));
    }
    for (OneOfElement oneof : parsed.getOneOfs()) {
      oneof.getFields().forEach(field -> members.add(new Member(field, oneof.getName())));
    }
    members.sort(
        Comparator.comparingInt((Member member) -> member.field().getLocation().getLine())
            .thenComparingInt(member -> member.field().getLocation().getColumn()));
    return members;
  }

  private static FieldDescriptorProto.Builder convert(
      FieldElement parsed, DescriptorProto.Builder message) {
    Matcher map = MAP.matcher(parsed.getType());
    boolean isMap = map.matches();
    String type = isMap ? "__Entry" + parsed.getTag() : parsed.getType();
    if (isMap) {
      DescriptorProto.Builder entry = message.addNestedTypeBuilder().setName(type);
      entry.addField(field("key", 1, map.group(1))).addField(field("value", 2, map.group(2)));
      entry.getOptionsBuilder().setMapEntry(true);
    }
    FieldDescriptorProto.Builder field = field(parsed.getName(), parsed.getTag(), type);
    if (isMap || parsed.getLabel() == Field.Label.REPEATED) {
      field.setLabel(FieldDescriptorProto.Label.LABEL_REPEATED);
    }
    if (parsed.getDefaultValue() != null && !type.equals("bytes")) {
      field.setDefaultValue(parsed.getDefaultValue());
    }
    return field;
  }

  /** Linking finds out whether a named type is a message or an enum. */
  private static FieldDescriptorProto.Builder field(String name, int number, String type) {
    FieldDescriptorProto.Builder field =
        FieldDescriptorProto.newBuilder()
            .setName(name)
            .setNumber(number)
            .setLabel(FieldDescriptorProto.Label.LABEL_OPTIONAL);
    return SCALAR.matcher(type).matches()
        ? field.setType(FieldDescriptorProto.Type.valueOf("TYPE_" + type.toUpperCase(Locale.ROOT)))
        : field.setTypeName(type);
  }

  private static EnumDescriptorProto convert(EnumElement parsed) {
    EnumDescriptorProto.Builder choices =
        EnumDescriptorProto.newBuilder().setName(parsed.getName());
    parsed
        .getConstants()
        .forEach(
            each -> choices.addValueBuilder().setName(each.getName()).setNumber(each.getTag()));
    return choices.build();
  }
}
