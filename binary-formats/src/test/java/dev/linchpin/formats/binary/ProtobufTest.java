package dev.linchpin.formats.binary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorSet;
import com.google.protobuf.TimestampProto;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.schema.SchemaText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProtobufTest {
  private static final String IMPORTS =
      """
      syntax = "proto3";
      import "google/protobuf/timestamp.proto";
      import "google/protobuf/wrappers.proto";
      import "google/type/date.proto";
      import "google/type/money.proto";
      import "confluent/meta.proto";
      import "confluent/type/decimal.proto";
      """;

  @TempDir Path folder;

  private static ReadResult bare(String fields, String options, String... records)
      throws IOException {
    String text = IMPORTS + "message Edge { int64 source = 1; int64 target = 2; " + fields + " }";
    return ReadResult.from(
        new SchemaText("PROTOBUF", text, Map.of(), "Edge"),
        options,
        Stream.of(records).map(Writers::hex).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          enum Op { ADD = 0; REMOVE = 1; } Op op = 3; | | 1002 | +0>2
          enum Op { ADD = 0; REMOVE = 1; } Op op = 3; | | 1801 1002 0805 0801 | -1>2
          double weight = 3; | | 1002 | +0>2*0.0
          optional double weight = 3; | | 1002 | +0>2
          google.protobuf.DoubleValue weight = 3; | | 1002 1a00 | +0>2*0.0
          google.protobuf.Timestamp time = 3; | timed | 1a07 0802 10c08db701 | +0>0@2003
          google.type.Date time = 3; | timed | 1a07 08b20f 1001 1802 | +0>0@86400000
          confluent.type.Decimal weight = 3 [(confluent.field_meta) = { params: [{ key: "scale", value: "2" }] }]; | | 1a06 0a0202ee 1802 | +0>0*7.5
          google.type.Money price = 3; | | 1a02 0801 | +0>0
          uint64 graph = 3; | | 18ffffffffffffffffff01 | +0>0/18446744073709551615
          int32 graph = 3; | | 18ffffffffffffffffff01 | +0>0/-1
          fixed32 graph = 3; | | 1dffffffff | +0>0/4294967295
          oneof who { string graph = 3; string other = 4; } | | 1a0161 220162 | +0>0
          message P { int32 a = 1; int32 b = 2; } P p = 3; | source=p.a target=p.b | 1a020807 1a021008 | +7>8
          repeated int32 ends = 3; | source=ends.0 target=ends.1 | 1807 1a0109 | +7>9
          map<int32, string> m = 3; | graph=m.1 | 1a05 0801 120161 1a05 0801 120162 | +0>0/b
          | | 0801 1002 7a0161 7b 0801 7c | +1>2
          | | '' | +0>0
          string unused = 3; | | 1a01ff | +0>0
          """)
  void readsAsTheLanguageSays(String fields, String options, String record, String change)
      throws IOException {
    assertThat(bare(Objects.toString(fields, ""), Objects.toString(options, ""), record).clean())
        .isEqualTo(change);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          string note = 3; | 1a ffffffff07 61 | cut off
          repeated int32 ends = 3; | 1a ffffffff0f | cut off
          string note = 3; | 0a0161 | 'source' has another type
          string graph = 3; | 1a01ff | invalid UTF-8
          enum Op { ADD = 0; } Op op = 3; | 1801 | unknown op '<enum value 1>'
          """)
  void rejectsWhatDoesNotFit(String fields, String record, String reason) throws IOException {
    assertThat(bare(fields, "", record).rejections).singleElement().asString().contains(reason);
  }

  @Test
  void proto2HasItsDefaultsAndNoneForAValueThatDoesNotFit() throws IOException {
    String text =
        """
        message Edge {
          enum Op { ADD = 0; REMOVE = 1; }
          required string source = 1;
          optional string target = 2 [default = "\u00e9\\\\b"];
          optional Op op = 3 [default = ADD];
          required int32 unused = 4;
        }""";
    ReadResult taken =
        ReadResult.from(
            new SchemaText("PROTOBUF", text, Map.of(), "Edge"),
            "",
            Stream.of("0a0161", "0a01ff", "0a0161 1807").map(Writers::hex).toList());
    assertThat(taken.changes).containsExactly("+a>\u00e9\\b");
    assertThat(taken.rejections)
        .zipSatisfy(
            List.of("invalid UTF-8", "<enum value 7>"),
            (reason, part) -> assertThat(reason).contains(part));
  }

  @Property(tries = 75)
  void aMessageOfPlainValuesReadsTheSameWithoutItsFastPath(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    String fields = "optional double weight = 3; string graph = 4; int32 id = 5;";
    List<String> parts =
        List.of(
            "0801",
            "08ffffffffffffffffff01",
            "10ac02",
            "190000000000000440",
            "220161",
            "28f9ffffffffffffffff01");
    String[] records = new String[20];
    for (int i = 0; i < records.length; i++) {
      String record =
          parts.stream().filter(part -> random.nextInt(3) > 0).collect(Collectors.joining());
      record += random.nextInt(5) == 0 ? parts.get(random.nextInt(parts.size())) : "";
      records[i] =
          record.substring(0, Math.max(0, record.length() - (random.nextInt(5) == 0 ? 2 : 0)));
    }
    ReadResult fast = bare(fields, "edge=id", records);
    // A field that the schema lacks leaves the record to the library.
    ReadResult general =
        bare(fields, "edge=id", Stream.of(records).map(hex -> "7801" + hex).toArray(String[]::new));
    assertThat(fast.changes).isNotEmpty().isEqualTo(general.changes);
    assertThat(fast.rejections).isEqualTo(general.rejections);
  }

  @Test
  void nestingHasItsLimit() throws IOException {
    byte[] record = {};
    for (int i = 0; i < 80; i++) {
      ByteArrayOutputStream outer = new ByteArrayOutputStream();
      CodedOutputStream out = CodedOutputStream.newInstance(outer);
      out.writeByteArray(3, record);
      out.flush();
      record = outer.toByteArray();
    }
    ReadResult taken =
        bare("Edge next = 3;", "", HexFormat.of().formatHex(record), "7b".repeat(100_000));
    assertThat(taken.rejections).hasSize(2).contains(Limits.TOO_DEEP);
  }

  @Test
  void aSchemaFileIsTextWithItsImportsOrADescriptorSet() throws Exception {
    Path types = Files.createDirectories(folder.resolve("acme/v1"));
    Files.writeString(
        types.resolve("person.proto"),
        "syntax = 'proto3'; package acme; message Person { int64 id = 1; }");
    Path text =
        Files.writeString(
            types.resolve("edge.proto"),
            "syntax = 'proto3'; package acme.v1; import 'acme/v1/person.proto';\nmessage Edge { Person user = 1; Person friend = 2; }\nmessage Other {}");
    List<byte[]> records = List.of(Writers.hex("0a020801 12020802"));
    assertThat(ReadResult.from(SchemaText.load(text + "#Edge"), "", records).clean())
        .isEqualTo("+1>2");
    assertThatThrownBy(() -> SchemaText.load(text.toString()))
        .hasMessageContainingAll("FILE#MESSAGE", "'acme.v1.Edge', 'acme.v1.Other'");
    Files.delete(types.resolve("person.proto"));
    assertThatThrownBy(() -> SchemaText.load(text + "#Edge"))
        .hasMessageContaining("lack 'acme/v1/person.proto'");

    String person = Writers.record("Person", "id:'long'");
    FileDescriptorProto.Builder file = FileDescriptorProto.newBuilder().setName("edge.proto");
    var unused =
        Writers.protoText(
            Writers.schema(
                Writers.record("Edge", "user:P; friend:'Person'")
                    .replace(":P}", ":" + person + "}")),
            file);
    FileDescriptorSet set =
        FileDescriptorSet.newBuilder()
            .addFile(TimestampProto.getDescriptor().toProto())
            .addFile(file)
            .build();
    Path compiled = Files.write(folder.resolve("edge.desc"), set.toByteArray());
    assertThat(
            ReadResult.from(
                    SchemaText.load(compiled.toString()),
                    "",
                    List.of(Writers.hex("0a020802 aa01020804")))
                .clean())
        .isEqualTo("+1>2");
    assertThatThrownBy(
            () -> SchemaText.load(Files.writeString(folder.resolve("x"), "a,b").toString()))
        .hasMessageContaining("no Avro schema");
  }

  @Test
  void manyMessagesOfAWideTypeAreRejectedBeforeTheyFillTheHeap() throws IOException {
    String fields =
        IntStream.rangeClosed(1, 1500)
            .mapToObj(i -> "optional int32 f%d = %<d;".formatted(i))
            .collect(Collectors.joining());
    ReadResult taken =
        bare(
            "message Wide { " + fields + " } repeated Wide many = 3;",
            "",
            "1002" + "1a00".repeat(400_000),
            "1002 1a00");
    assertThat(taken.rejections).singleElement().asString().contains("million values");
    assertThat(taken.changes).containsExactly("+0>2");
  }
}
