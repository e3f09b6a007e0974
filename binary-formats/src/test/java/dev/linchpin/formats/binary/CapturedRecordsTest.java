package dev.linchpin.formats.binary;

import static dev.linchpin.formats.binary.Writers.hex;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.formats.RecordParser;
import dev.linchpin.formats.TopicRecord;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.schema.RegistryAccess;
import dev.linchpin.formats.schema.SchemaText;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Change capture as Avro, Protobuf and JSON Schema. */
class CapturedRecordsTest {
  private static final String ENVELOPE =
      """
      syntax = "proto3";
      message Envelope {
        Value before = 1; Value after = 2; string op = 3; %s
        message Value { int32 id = 1; int32 src = 2; int32 dst = 3; int64 deleted_at = 4; }
      }""";

  /** An insert of the row 7, from 1 to a column that is left out. */
  private static final byte[] NO_TARGET = hex("1204 0807 1001 1a0163");

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          AVRO | {'type':'record','name':'Key','fields':[{'name':'id','type':'int'}]} | ['null',{'type':'record','name':'Value','fields':[{'name':'id','type':'int'},{'name':'src','type':'int'},{'name':'dst','type':'int'}]}] | 0e | 02 0e0204 | 00
          PROTOBUF | syntax = 'proto3'; message Key { int32 id = 1; } | syntax = 'proto3'; message Value { int32 id = 1; int32 src = 2; int32 dst = 3; } | 00 0807 | 00 0807 1001 1802 |
          JSON | {} | {} | {'id':7} | {'id':7,'src':1,'dst':2} | null
          """)
  void aFlattenedDeleteIsReadByItsKeyOrStops(
      String type, String keySchema, String schema, String key, String row, String written)
      throws IOException {
    try (FakeRegistry registry = new FakeRegistry()) {
      registry.put("/schemas/ids/1", type, keySchema);
      registry.put("/schemas/ids/2", type, schema);
      TopicRecord insert = new TopicRecord(framed(1, key), framed(2, row));
      TopicRecord tombstone = new TopicRecord(insert.key(), null);
      TopicRecord other =
          written == null ? tombstone : new TopicRecord(insert.key(), framed(2, written));
      for (TopicRecord delete : List.of(tombstone, other)) {
        assertThat(read(registry, "edge=id", insert, delete)).isEqualTo("+1>2#7 -#7");
        assertThat(read(registry, "edge=@key", insert, delete)).endsWith(" -#{\"id\":7}");
        assertThatThrownBy(() -> read(registry, "", insert, delete))
            .isInstanceOf(InputException.class)
            .hasMessageContaining("--fields edge=@key");
      }
    }
  }

  @Test
  void aZeroThatMayBeANullEndStops() throws IOException {
    ReadOptions options = ReadResult.options("");
    assertThatThrownBy(() -> protobuf("", options, null))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(
            "'dst' is 0", "optional.for.nullables", "--ignore-ids 0", "--assume real-zeros");
    assertThat(protobuf("", ReadResult.options("ignore-ids:0"), null)).doesNotContain(">0");
    assertThat(protobuf("", ReadResult.options("assume:real-zeros"), null)).isEqualTo("+1>0");
    assertThatThrownBy(() -> protobuf("", ReadResult.options("where:deleted_at="), null))
        .hasMessageContaining("--where deleted_at=0");
  }

  @Test
  void soDoesOneInAFlattenedRow() {
    String text = "syntax = \"proto3\"; message Value { int32 src = 1; int32 dst = 2; }";
    SchemaText schema = new SchemaText("PROTOBUF", text, Map.of(), "Value");
    assertThatThrownBy(() -> ReadResult.from(schema, "", List.of(hex("0801"))))
        .hasMessageContaining("real-zeros");
  }

  @Test
  void aZeroIsRealIfTheSchemaMarksNullsOrTheKeyHasIt() throws IOException {
    assertThat(protobuf("optional int64 ts_ms = 4;", ReadResult.options(""), null))
        .isEqualTo("+1>0");
    assertThat(protobuf("", ReadResult.options(""), "{\"src\":1,\"dst\":0}".getBytes(UTF_8)))
        .isEqualTo("+1>0");
  }

  @Test
  void aRejectionHasOnlyTheFieldsThatAreRead() throws IOException {
    String text =
        "syntax = \"proto3\"; message E { string from = 1; string to = 2; string pin = 3; }";
    SchemaText schema = new SchemaText("PROTOBUF", text, Map.of(), "E");
    List<byte[]> values = List.of(hex("0a0161 1a0178"));
    assertThat(ReadResult.from(schema, "", values).excerpts)
        .containsExactly("{\"from\":\"a\",\"to\":\"\"}");
    assertThat(ReadResult.from(schema, "whole", values).excerpts.get(0)).contains("\"pin\":\"x\"");
  }

  private static String protobuf(String more, ReadOptions options, byte[] key) throws IOException {
    SchemaText schema = new SchemaText("PROTOBUF", ENVELOPE.formatted(more), Map.of(), "Envelope");
    return new ReadResult()
        .send(new RecordParser("topic", options, schema), new TopicRecord(key, NO_TARGET))
        .clean();
  }

  private static String read(FakeRegistry registry, String options, TopicRecord... records)
      throws IOException {
    RecordParser parser =
        new RecordParser(
            "topic",
            ReadResult.options(options),
            RegistryAccess.of(registry.url(), Map.of(), "", List.of()));
    ReadResult taken = new ReadResult();
    for (TopicRecord record : records) {
      taken.send(parser, record);
    }
    return taken.clean();
  }

  /** The payload is JSON, or else in hex. */
  private static byte[] framed(int id, String payload) {
    boolean json = payload.startsWith("{") || payload.equals("null");
    String digits =
        json ? HexFormat.of().formatHex(payload.replace('\'', '"').getBytes(UTF_8)) : payload;
    return hex("000000000" + id + digits);
  }
}
