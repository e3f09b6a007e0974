package dev.linchpin.formats.binary;

import static dev.linchpin.formats.binary.Writers.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.ZstdOutputStream;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.message.BinaryMessageEncoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AvroTest {
  private static Schema edge(String further) {
    return Writers.schema(Writers.record("Edge", "source:'long'; target:'long'; " + further));
  }

  private static ReadResult bare(Schema schema, String options, String... records)
      throws IOException {
    return ReadResult.from(
        Writers.bare(schema), options, Stream.of(records).map(Writers::hex).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          {'type':'int','logicalType':'date'} | 04 | 172800000
          {'type':'long','logicalType':'timestamp-millis'} | 04 | 2
          {'type':'long','logicalType':'local-timestamp-micros'} | a01f | 2
          {'type':'long','logicalType':'timestamp-nanos'} | 01 | -1
          {'type':'int','connect.name':'io.debezium.time.Date'} | 04 | 172800000
          ['null',{'type':'long','connect.name':'io.debezium.time.MicroTimestamp'}] | 02 a01f | 2
          """)
  void aTimeIsReadInItsOwnUnit(String type, String value, long millis) throws IOException {
    assertThat(bare(edge("time:" + type), "timed", "0204" + value).clean())
        .isEqualTo("+1>2@" + millis);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          {'type':'bytes','logicalType':'decimal','precision':5,'scale':2} | 04 02ee | 7.5
          {'type':'fixed','name':'D','size':2,'logicalType':'decimal','precision':4} | fff9 | -7
          {'type':'bytes','connect.name':'org.apache.kafka.connect.data.Decimal','connect.parameters':{'scale':'1'}} | 02 46 | 7
          {'type':'fixed','name':'U','size':16,'logicalType':'uuid'} | 123e4567e89b12d3a456426614174000 | 123e4567-e89b-12d3-a456-426614174000
          {'type':'enum','name':'E','symbols':['a','b']} | 02 | b
          'bytes' | 04 00ff | 0x00ff
          'float' | 0000e040 | 7
          ['string','long'] | 02 0e | 7
          """)
  void aValueOfAnyTypeIsAnId(String type, String value, String id) throws IOException {
    assertThat(bare(edge("graph:" + type), "", "0204" + value).clean()).isEqualTo("+1>2/" + id);
  }

  @Test
  void debeziumsDecimalsDocumentsAndDefaultsAreAsInJson() throws IOException {
    String decimal = Writers.record("VariableScaleDecimal", "scale:'int'; value:'bytes'");
    String row =
        Writers.record("Value", "src:D; dst:'long','default':9").replace(":D", ":" + decimal);
    Schema table =
        Writers.schema(
            Writers.record(
                    "Envelope", "before:['null',R]; after:['null','Value']; op:'string'; source:S")
                .replace(",R]", "," + row + "]")
                .replace(":S", ":" + Writers.record("O", "connector:'string'")));
    Map<String, Object> values = Map.of("src", Map.of("scale", 1, "value", hex("46")), "dst", 9L);
    byte[] delete =
        Writers.avro(
            table,
            Map.of("before", values, "op", "d", "source", Map.of("connector", "postgresql")));
    assertThatThrownBy(() -> ReadResult.from(Writers.bare(table), "", List.of(delete)))
        .hasMessageContaining("column's default");
    assertThat(ReadResult.from(Writers.bare(table), "trusting", List.of(delete)).clean())
        .isEqualTo("-7>9");

    Schema mongo =
        Writers.schema(
            Writers.record("Envelope", "after:'string'; op:'string'; source:S")
                .replace(":S", ":" + Writers.record("O", "connector:'string'")));
    byte[] insert =
        Writers.avro(
            mongo,
            Map.of(
                "after",
                "{\"from\":{\"$oid\":\"a1\"},\"to\":2}",
                "op",
                "c",
                "source",
                Map.of("connector", "mongodb")));
    assertThat(ReadResult.from(Writers.bare(mongo), "", List.of(insert)).clean())
        .isEqualTo("+a1>2");
  }

  @Test
  void theTypeOfARecordMayBeItsOp() throws IOException {
    String ends = "source:'long'; target:'long'";
    Schema either =
        Writers.schema(
            "[" + Writers.record("Friend", ends) + "," + Writers.record("Unfriend", ends) + "]");
    assertThat(bare(either, "op=@type", "000204", "020204").clean()).isEqualTo("+1>2 -1>2");
    ReadResult unnamed = bare(either, "", "000204", "020204", "020406");
    assertThat(unnamed.changes).containsExactly("+1>2");

    assertThat(unnamed.rejections)
        .hasSize(2)
        .allMatch(reason -> reason.matches(".*--fields op=@type --ops Unfriend=remove.*op=_"));
    assertThat(bare(either, "op=_", "020204").clean()).isEqualTo("+1>2");
    byte[] file = Writers.avroBlocks(either, "null", List.of(hex("000204"), hex("020204")));
    assertThatThrownBy(() -> ReadResult.from(file, "")).hasMessageContaining("--fields op=@type");
    assertThat(ReadResult.from(file, "op=@type").clean()).isEqualTo("+1>2 -1>2");
  }

  @Test
  void aBareRecordMayHaveItsFingerprintButNoOtherFrame() throws IOException {
    Schema schema = edge("n:'null'");
    GenericRecord record =
        new GenericRecordBuilder(schema).set("source", 1L).set("target", 2L).set("n", null).build();
    byte[] single =
        new BinaryMessageEncoder<GenericRecord>(GenericData.get(), schema).encode(record).array();
    List<byte[]> values = List.of(single, hex("0000000001 0204"));
    assertThat(ReadResult.from(Writers.bare(schema), "", values).excerpts).containsExactly("");
    ReadResult taken = ReadResult.from(Writers.bare(schema), "whole", values);
    assertThat(taken.changes).containsExactly("+1>2");
    assertThat(taken.rejections).singleElement().asString().contains("--schema-registry");
    assertThat(taken.excerpts).containsExactly("0x00000000010204");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'string' | feffffff07 61 | cut off
          'bytes' | 01 | cut off
          {'type':'fixed','name':'F','size':2000000000} | 00 | cut off
          {'type':'array','items':'null'} | feffffff07 | too many values
          {'type':'array','items':'long'} | feffffff07 00 | cut off
          {'type':'map','values':'null'} | feffffff07 00 | cut off
          ['null','long'] | 08 | no choice
          'Edge' | 0204 | cut off
          """)
  void aLengthThatLiesRejectsARecordAndEndsAFile(String type, String value, String reason)
      throws IOException {
    Schema schema = edge("x:" + type);
    assertThat(bare(schema, "", "0204" + value).rejections)
        .singleElement()
        .asString()
        .contains(reason);
    byte[] file = Writers.avroBlocks(schema, "null", List.of(hex("0204" + value)));
    assertThatThrownBy(() -> ReadResult.from(file, ""))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void aRecordOverALimitIsRejectedAndTheNextIsRead() throws IOException {
    Schema schema =
        edge("note:'string'; more:{'type':'map','values':'null'}; next:['null','Edge']");
    Map<String, Object> good = Map.of("source", 1L, "target", 2L, "note", "", "more", Map.of());
    Map<String, Object> deep = good;
    for (int i = 0; i < 70; i++) {
      deep = with(good, "next", deep);
    }
    Map<String, Object> wide = new HashMap<>();
    IntStream.range(0, 3000).forEach(i -> wide.put("k" + i, null));
    List<Object> records =
        List.of(
            good, with(good, "note", "x".repeat(2 << 20)), deep, with(good, "more", wide), good);
    ReadResult taken = ReadResult.from(Writers.avroFile(schema, "snappy", records), "");
    assertThat(taken.changes).containsExactly("+1>2", "+1>2");
    assertThat(taken.rejections)
        .containsExactly(Limits.RECORD_TOO_LONG, Limits.TOO_DEEP, Limits.TOO_MANY_FIELDS);
  }

  @Test
  void aBlockThatWouldFillTheHeapIsNotUnpacked() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new ZstdOutputStream(packed)) {
      for (int i = 0; i < 1000; i++) {
        out.write(new byte[1 << 20]);
      }
    }
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(Writers.avroBlocks(edge("x:'null'"), "zstandard", List.of()));
    BinaryEncoder block = EncoderFactory.get().directBinaryEncoder(file, null);
    block.writeLong(1);
    block.writeBytes(packed.toByteArray());
    block.writeFixed(new byte[16]);
    assertThatThrownBy(() -> ReadResult.from(file.toByteArray(), ""))
        .hasMessageContaining("write smaller blocks");
  }

  @Test
  void aFileEndsOnlyAfterABlockAndNotAtAnEmptyOne() throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(Writers.avroBlocks(edge("x:'null'"), "null", List.of()));
    Map<Integer, Integer> changesAtEnds = new HashMap<>(Map.of(file.size(), 0));
    int changes = 0;
    for (int count : new int[] {0, 1, 0, 0, 100, 0}) {
      BinaryEncoder block = EncoderFactory.get().directBinaryEncoder(file, null);
      block.writeLong(count);
      block.writeBytes(hex("0204".repeat(count)));
      block.writeFixed(new byte[16]);
      changes += count;
      changesAtEnds.put(file.size(), changes);
    }
    for (int length = 4; length <= file.size(); length++) {
      byte[] cut = Arrays.copyOf(file.toByteArray(), length);
      if (changesAtEnds.containsKey(length)) {
        assertThat(ReadResult.from(cut, "").changes).hasSize(changesAtEnds.get(length));
      } else {
        assertThatThrownBy(() -> ReadResult.from(cut, ""), "%d", length)
            .hasMessageContaining("cut off");
      }
    }
  }

  private static Map<String, Object> with(Map<String, Object> record, String name, Object value) {
    Map<String, Object> changed = new HashMap<>(record);
    changed.put(name, value);
    return changed;
  }

  @Test
  void recordsThatTakeNoByteCannotMultiplyWithoutBound() throws IOException {
    String type = "{'type':'record','name':'R0','fields':[]}";
    for (int i = 1; i <= 60; i++) {
      type =
          "{'type':'record','name':'R%d','fields':[{'name':'a','type':%s},{'name':'b','type':'R%d'}]}"
              .formatted(i, type, i - 1);
    }
    String lists = "{'type':'array','items':{'type':'array','items':'null'}}";
    for (String more : List.of(type, lists)) {
      Schema schema =
          Writers.schema(Writers.record("E", "source:'long'; target:'long'; more:" + more));
      byte[] record =
          Writers.hex(
              "0204"
                  + (more.equals(lists)
                      ? "c801" + "00".repeat(16) + "feffffff0300".repeat(84) + "00"
                      : ""));
      assertThat(ReadResult.from(Writers.bare(schema), "", List.of(record)).rejections).hasSize(1);
      byte[] file = Writers.avroBlocks(schema, "null", List.of(record));
      assertThatThrownBy(() -> ReadResult.from(file, "")).hasMessageContaining("too many values");
    }
  }
}
