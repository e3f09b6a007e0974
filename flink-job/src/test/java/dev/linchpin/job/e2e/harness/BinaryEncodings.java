package dev.linchpin.job.e2e.harness;

import com.google.protobuf.CodedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;

/** A script in the binary formats. */
public final class BinaryEncodings {
  public static final String AVRO =
      """
      {"type": "record", "name": "Change", "fields": [
        {"name": "op", "type": {"type": "enum", "name": "Op", "symbols": ["ADD", "REMOVE"]}},
        {"name": "source", "type": "string"}, {"name": "target", "type": "string"},
        {"name": "graph", "type": "string"}]}""";

  public static final String PROTO =
      """
      syntax = "proto3";
      message Change { enum Op { ADD = 0; REMOVE = 1; } Op op = 1; string source = 2; string target = 3; string graph = 4; }""";

  private BinaryEncodings() {}

  /** Also a record of a schema that holds the same fields in further records. */
  public static byte[] avro(TestStream.Row row) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    BinaryEncoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);
    out.writeEnum(row.change().add() ? 0 : 1);
    out.writeString(row.change().first());
    out.writeString(row.change().second());
    out.writeString("g" + row.graph());
    return bytes.toByteArray();
  }

  public static byte[] protobuf(TestStream.Row row) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CodedOutputStream out = CodedOutputStream.newInstance(bytes);
    if (!row.change().add()) {
      out.writeEnum(1, 1);
    }
    out.writeString(2, row.change().first());
    out.writeString(3, row.change().second());
    out.writeString(4, "g" + row.graph());
    out.flush();
    return bytes.toByteArray();
  }

  public static Path avroFile(TestStream script, Path file) throws IOException {
    try (DataFileWriter<Object> out = new DataFileWriter<>(new GenericDatumWriter<>())) {
      out.setCodec(CodecFactory.snappyCodec())
          .create(new Schema.Parser().parse(AVRO), file.toFile());
      for (TestStream.Row row : script.rows()) {
        out.appendEncoded(ByteBuffer.wrap(avro(row)));
      }
    }
    return file;
  }

  public static Path parquet(TestStream script, Path file) throws Exception {
    Path csv = file.resolveSibling(".rows.csv");
    script.writeTo(csv);
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement()) {
      statement.execute(
          "COPY (FROM read_csv('%s')) TO '%s' (FORMAT parquet, ROW_GROUP_SIZE 20000)"
              .formatted(csv, file));
    }
    Files.delete(csv);
    return file;
  }
}
