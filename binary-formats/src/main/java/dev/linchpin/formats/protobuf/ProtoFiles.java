package dev.linchpin.formats.protobuf;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.AnyProto;
import com.google.protobuf.DescriptorProtos;
import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.DescriptorValidationException;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.DurationProto;
import com.google.protobuf.EmptyProto;
import com.google.protobuf.FieldMaskProto;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.StructProto;
import com.google.protobuf.TextFormat;
import com.google.protobuf.TimestampProto;
import com.google.protobuf.WrappersProto;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A schema's files, linked. An import that is missing is a fault only if a field needs it, as most
 * are for options. Registries do not list Google's and Confluent's own files among the references.
 */
final class ProtoFiles {
  private static final Pattern BASE64 = Pattern.compile("[A-Za-z0-9+/]++=*+\\s*+");
  private static final Pattern COMMON_TYPE = Pattern.compile("\\.?(google|confluent)\\.type\\..*");
  private static final List<FileDescriptor> WELL_KNOWN =
      List.of(
          AnyProto.getDescriptor(),
          DescriptorProtos.getDescriptor(),
          DurationProto.getDescriptor(),
          EmptyProto.getDescriptor(),
          FieldMaskProto.getDescriptor(),
          StructProto.getDescriptor(),
          TimestampProto.getDescriptor(),
          WrappersProto.getDescriptor());
  // The common types that can be a time or a number. A field of any other is left out.
  private static final Map<String, String> COMMON =
      Map.of(
          "google/type/date.proto",
          "package google.type; message Date { int32 year = 1; int32 month = 2; int32 day = 3; }",
          "google/type/decimal.proto",
          "package google.type; message Decimal { string value = 1; }",
          "confluent/type/decimal.proto",
          "package confluent.type; message Decimal { bytes value = 1; int32 scale = 3; }");

  private final Map<String, String> texts;
  private final Map<String, FileDescriptor> linked = new LinkedHashMap<>();
  private final Set<String> begun = new HashSet<>();
  private final Set<String> missing = new LinkedHashSet<>();
  final FileDescriptor main;
  // The files whose messages a record may be.
  private final List<FileDescriptor> own = new ArrayList<>();

  /** With no text, the references are a descriptor set. */
  ProtoFiles(String text, Map<String, String> references) throws BadRecord {
    texts = references;
    try {
      FileDescriptorProto parsed = parse("schema", text);
      main = resolvePublicImport(parsed, link(parsed));
      own.add(main);
      for (String name : text.isEmpty() ? texts.keySet() : Set.<String>of()) {
        own.add(requireNonNull(find(name)));
      }
    } catch (DescriptorValidationException e) {
      String lacking =
          missing.isEmpty() ? "" : "; its imports lack " + Excerpts.list(List.copyOf(missing));
      throw new BadRecord(invalid(String.valueOf(e.getMessage())).reason() + lacking);
    } catch (InvalidProtocolBufferException | RuntimeException | StackOverflowError e) {
      throw invalid("its descriptor is damaged");
    }
  }

  static BadRecord invalid(String detail) {
    return new BadRecord(
        "not a valid Protobuf schema: %s", Excerpts.oneLine(Excerpts.cut(detail, 200)));
  }

  /** The message of this name, or with none, the only one that no other holds. */
  Descriptor choose(String name) throws BadRecord {
    List<Descriptor> all =
        own.stream()
            .filter(file -> !file.getName().startsWith("google/"))
            .flatMap(file -> file.getMessageTypes().stream())
            .flatMap(ProtoFiles::withNested)
            .toList();
    Set<Descriptor> nested =
        all.stream()
            .flatMap(message -> message.getFields().stream())
            .filter(field -> field.getJavaType() == FieldDescriptor.JavaType.MESSAGE)
            .filter(field -> !field.getMessageType().equals(field.getContainingType()))
            .map(FieldDescriptor::getMessageType)
            .collect(Collectors.toSet());
    List<Descriptor> outer = all.stream().filter(message -> !nested.contains(message)).toList();
    List<Descriptor> exact = all.stream().filter(m -> m.getFullName().equals(name)).toList();
    List<Descriptor> fitting =
        name.isEmpty()
            ? outer
            : exact.isEmpty() ? all.stream().filter(m -> m.getName().equals(name)).toList() : exact;
    if (fitting.size() != 1) {
      throw new BadRecord(
          "say which message the records are, as FILE#MESSAGE; it has %q",
          (outer.isEmpty() ? all : outer).stream().map(Descriptor::getFullName).toList());
    }
    return fitting.get(0);
  }

  /** Confluent's clients count a record's message indexes in the file that such a schema names. */
  private static FileDescriptor resolvePublicImport(
      FileDescriptorProto parsed, FileDescriptor file) {
    boolean onlyImports =
        parsed.getMessageTypeCount() == 0
            && parsed.getEnumTypeCount() == 0
            && parsed.getDependencyCount() == 1;
    return onlyImports ? file.getPublicDependencies().stream().findFirst().orElse(file) : file;
  }

  private static Stream<Descriptor> withNested(Descriptor message) {
    return Stream.concat(
        Stream.of(message), message.getNestedTypes().stream().flatMap(ProtoFiles::withNested));
  }

  private @Nullable FileDescriptor find(String name)
      throws BadRecord, DescriptorValidationException, InvalidProtocolBufferException {
    for (FileDescriptor known : WELL_KNOWN) {
      if (known.getName().equals(name)) {
        return known;
      }
    }
    String text =
        COMMON.containsKey(name) ? "syntax = \"proto3\"; " + COMMON.get(name) : texts.get(name);
    if (text == null) {
      missing.add(name);
    } else if (begun.add(name)) {
      linked.put(name, link(parse(name, text)));
    }
    return linked.get(name);
  }

  private static FileDescriptorProto parse(String name, String text)
      throws BadRecord, InvalidProtocolBufferException {
    return BASE64.matcher(text).matches()
        ? FileDescriptorProto.parseFrom(Base64.getDecoder().decode(text.strip())).toBuilder()
            .setName(name)
            .build()
        : ProtoText.parse(name, text);
  }

  private FileDescriptor link(FileDescriptorProto parsed)
      throws BadRecord, DescriptorValidationException, InvalidProtocolBufferException {
    FileDescriptorProto.Builder file = parsed.toBuilder().clearExtension().clearService();
    file.clearDependency().clearPublicDependency().clearWeakDependency();
    List<FileDescriptor> imports = new ArrayList<>();
    for (int i = 0; i < parsed.getDependencyCount(); i++) {
      FileDescriptor imported = find(parsed.getDependency(i));
      if (imported != null) {
        if (parsed.getPublicDependencyList().contains(i)) {
          file.addPublicDependency(imports.size());
        }
        file.addDependency(imported.getName());
        imports.add(imported);
      }
    }
    file.getMessageTypeBuilderList().forEach(ProtoFiles::markFields);
    return FileDescriptor.buildFrom(file.build(), imports.toArray(FileDescriptor[]::new));
  }

  private static void markFields(DescriptorProto.Builder message) {
    message.clearExtension();
    for (FieldDescriptorProto.Builder field : message.getFieldBuilderList()) {
      String type = field.getTypeName();
      if (field.getType() == FieldDescriptorProto.Type.TYPE_STRING) {
        field.setType(FieldDescriptorProto.Type.TYPE_BYTES).setJsonName(MessageFlattener.TEXT);
        if (field.hasDefaultValue()) {
          field.setDefaultValue(TextFormat.escapeBytes(field.getDefaultValueBytes()));
        }
      } else if (COMMON_TYPE.matcher(type).matches() && !type.matches(".*\\.(Date|Decimal)")) {
        // It stays as a field, since its oneof may have no other.
        field.clearTypeName().clearDefaultValue();
        field.setType(FieldDescriptorProto.Type.TYPE_BYTES).setJsonName(MessageFlattener.UNREAD);
      }
    }
    message.getNestedTypeBuilderList().forEach(ProtoFiles::markFields);
  }
}
