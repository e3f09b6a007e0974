package dev.linchpin.formats.protobuf;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorSet;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.schema.BinarySchema;
import dev.linchpin.formats.schema.SchemaLanguage;
import dev.linchpin.formats.schema.SchemaText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Protobuf's schemas: {@code .proto} text, or a descriptor in base64 as a registry may give it. */
public final class ProtobufLanguage implements SchemaLanguage {
  private static final Pattern PROTO_TEXT =
      Pattern.compile(
          "(?m)(^|[;}])[ \\t\ufeff]*+(syntax\\s*+=|edition\\s*+=|import\\s++public\\b|message\\s++\\w++\\s*+\\{)");
  private static final int MOST_IMPORTS = 1000;

  @Override
  public String type() {
    return "PROTOBUF";
  }

  @Override
  public @Nullable SchemaText read(Path file, byte[] content, String message) throws BadRecord {
    Map<String, String> files = new LinkedHashMap<>();
    List<FileDescriptorProto> set = descriptorSet(content);
    String text = new String(content, UTF_8);
    if (!set.isEmpty()) {
      set.forEach(
          each ->
              files.put(each.getName(), Base64.getEncoder().encodeToString(each.toByteArray())));
      text = "";
    } else if (PROTO_TEXT.matcher(text).find()) {
      addImports(text, file.toAbsolutePath(), files);
    } else {
      return null;
    }
    Descriptor chosen = new ProtoFiles(text, files).choose(message);
    return new SchemaText(type(), text, files, chosen.getFullName());
  }

  @Override
  public BinarySchema compile(SchemaText text) throws BadRecord {
    ProtoFiles files = new ProtoFiles(text.text(), text.references());
    return new ProtobufSchema(
        files.main, text.message().isEmpty() ? null : files.choose(text.message()));
  }

  /** Empty if the bytes are none. */
  private static List<FileDescriptorProto> descriptorSet(byte[] content) {
    try {
      List<FileDescriptorProto> files = FileDescriptorSet.parseFrom(content).getFileList();
      return files.stream().allMatch(FileDescriptorProto::hasName) ? files : List.of();
    } catch (InvalidProtocolBufferException e) {
      return List.of();
    }
  }

  /** An import is looked for beside the first file, and then in each folder above it. */
  private static void addImports(String text, Path first, Map<String, String> files)
      throws BadRecord {
    for (String name : ProtoText.parse("", text).getDependencyList()) {
      Path folder = first.getParent();
      while (folder != null && !Files.isRegularFile(folder.resolve(name))) {
        folder = folder.getParent();
      }
      if (folder != null && !files.containsKey(name) && files.size() < MOST_IMPORTS) {
        try {
          String imported = Files.readString(folder.resolve(name));
          files.put(name, imported);
          addImports(imported, first, files);
        } catch (IOException e) {
          throw new BadRecord("its import %q cannot be read", name);
        }
      }
    }
  }
}
