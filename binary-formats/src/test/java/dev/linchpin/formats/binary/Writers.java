package dev.linchpin.formats.binary;

import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.DynamicMessage;
import dev.linchpin.formats.schema.SchemaText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.EncoderFactory;

/** Writes records, given as maps and lists, through each format's own library. */
final class Writers {
  private static Connection duck;

  private Writers() {}

  /** From a schema with single quotes. */
  static Schema schema(String text) {
    return new Schema.Parser().parse(text.replace('\'', '"'));
  }

  /** A record type from pairs such as {@code source:'long'}, apart by semicolons. */
  static String record(String name, String fields) {
    return Stream.of(fields.split(";\\s*", -1))
        .map(field -> "{'name':'%s','type':%s}".formatted((Object[]) field.split(":", 2)))
        .collect(
            Collectors.joining(",", "{'type':'record','name':'" + name + "','fields':[", "]}"));
  }

  static SchemaText bare(Schema schema) {
    return new SchemaText("AVRO", schema.toString(), Map.of(), "");
  }

  static byte[] avro(Schema schema, Object value) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      new GenericDatumWriter<>(schema)
          .write(datum(schema, value), EncoderFactory.get().directBinaryEncoder(out, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  static byte[] avroFile(Schema schema, String codec, List<?> values) throws IOException {
    return avroBlocks(schema, codec, values.stream().map(value -> avro(schema, value)).toList());
  }

  static byte[] avroBlocks(Schema schema, String codec, List<byte[]> encoded) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (DataFileWriter<Object> file = new DataFileWriter<>(new GenericDatumWriter<>(schema))) {
      file.setCodec(codec.equals("xz") ? CodecFactory.xzCodec(0) : CodecFactory.fromString(codec));
      file.setSyncInterval(500).create(schema, out, new byte[16]);
      for (byte[] record : encoded) {
        file.appendEncoded(ByteBuffer.wrap(record));
      }
    }
    return out.toByteArray();
  }

  private static Object datum(Schema type, Object value) {
    Schema schema = present(type);
    if (value instanceof Map<?, ?> fields && schema.getType() == Schema.Type.RECORD) {
      GenericRecord record = new GenericData.Record(schema);
      schema
          .getFields()
          .forEach(
              field -> record.put(field.pos(), datum(field.schema(), fields.get(field.name()))));
      return record;
    }
    if (value instanceof byte[] bytes) {
      return schema.getType() == Schema.Type.FIXED
          ? new GenericData.Fixed(schema, bytes)
          : ByteBuffer.wrap(bytes);
    }
    return schema.getType() == Schema.Type.ENUM && value != null
        ? new GenericData.EnumSymbol(schema, value)
        : value;
  }

  private static Schema present(Schema schema) {
    return schema.isUnion() ? schema.getTypes().get(1) : schema;
  }

  /** The same records as proto2 text, with the outermost first; and as descriptors. */
  static String protoText(Schema schema, FileDescriptorProto.Builder file) {
    StringBuilder text = new StringBuilder("message " + schema.getName() + " {\n");
    StringBuilder others = new StringBuilder();
    DescriptorProto.Builder message = file.addMessageTypeBuilder().setName(schema.getName());
    for (Schema.Field field : schema.getFields()) {
      Schema type = present(field.schema());
      FieldDescriptorProto.Builder own =
          message.addFieldBuilder().setName(field.name()).setNumber(1 + 20 * field.pos());
      String declared;
      if (type.getType() == Schema.Type.RECORD) {
        declared = "optional " + own.setTypeName(type.getName()).getTypeName();
        if (file.getMessageTypeBuilderList().stream()
            .noneMatch(m -> m.getName().equals(type.getName()))) {
          others.append(protoText(type, file));
        }
      } else if (type.getType() == Schema.Type.MAP) {
        DescriptorProto.Builder entry = message.addNestedTypeBuilder().setName("Entry");
        entry
            .addFieldBuilder()
            .setName("key")
            .setNumber(1)
            .setType(FieldDescriptorProto.Type.TYPE_STRING);
        entry
            .addFieldBuilder()
            .setName("value")
            .setNumber(2)
            .setType(FieldDescriptorProto.Type.TYPE_DOUBLE);
        own.setTypeName("Entry").setLabel(FieldDescriptorProto.Label.LABEL_REPEATED);
        declared = "map<string, double>";
      } else {
        boolean isList = type.getType() == Schema.Type.ARRAY;
        String scalar =
            (isList ? type.getElementType() : type)
                .getName()
                .replace("long", "sint64")
                .replace("boolean", "bool");
        own.setType(FieldDescriptorProto.Type.valueOf("TYPE_" + scalar.toUpperCase(Locale.ROOT)));
        if (isList) {
          own.setLabel(FieldDescriptorProto.Label.LABEL_REPEATED)
              .getOptionsBuilder()
              .setPacked(true);
        }
        declared = (isList ? "repeated " : "optional ") + scalar;
      }
      text.append("  %s %s = %d;\n".formatted(declared, field.name(), own.getNumber()));
    }
    return text + "}\n" + others;
  }

  static DynamicMessage message(Descriptor type, Map<?, ?> values) {
    DynamicMessage.Builder message = DynamicMessage.newBuilder(type);
    for (FieldDescriptor field : type.getFields()) {
      Object value = values.get(field.getName());
      if (value instanceof Map<?, ?> entries && field.isRepeated()) {
        entries.forEach(
            (k, v) ->
                message.addRepeatedField(
                    field, message(field.getMessageType(), Map.of("key", k, "value", v))));
      } else if (value != null) {
        message.setField(
            field,
            value instanceof Map<?, ?> inner ? message(field.getMessageType(), inner) : value);
      }
    }
    return message.build();
  }

  static String sqlType(Schema type) {
    Schema schema = present(type);
    return switch (schema.getType()) {
      case RECORD ->
          schema.getFields().stream()
              .map(field -> '"' + field.name() + "\" " + sqlType(field.schema()))
              .collect(Collectors.joining(", ", "STRUCT(", ")"));
      case ARRAY -> sqlType(schema.getElementType()) + "[]";
      case MAP -> "MAP(VARCHAR, " + sqlType(schema.getValueType()) + ")";
      default -> schema.getName();
    };
  }

  /** Has DuckDB write a query's rows, with options such as {@code , COMPRESSION zstd}. */
  static Path parquet(Path file, String query, String options) throws SQLException {
    if (duck == null) {
      Properties settings = new Properties();
      settings.setProperty("autoinstall_known_extensions", "false");
      duck = DriverManager.getConnection("jdbc:duckdb:", settings);
    }
    try (Statement statement = duck.createStatement()) {
      statement.execute("COPY (%s) TO '%s' (FORMAT parquet%s)".formatted(query, file, options));
    }
    return file;
  }

  /** Confluent's prefix, and then these parts. */
  static byte[] framed(int id, byte[]... parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(ByteBuffer.allocate(5).put((byte) 0).putInt(id).array());
    Stream.of(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }

  static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }
}
