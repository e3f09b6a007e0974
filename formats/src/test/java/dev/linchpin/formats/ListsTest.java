package dev.linchpin.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.linchpin.formats.reading.ReadFlag;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.testkit.Flags;
import dev.linchpin.formats.testkit.ReadResult;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A {@code *} in a path. JSON here has single quotes. */
class ListsTest {
  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          source=id,target=friends.* | {'friends':[2,3],'id':1,'op':'remove'} / {'id':4,'friends':[]} / {'id':5} | -1>2 -1>3
          source=l.*.a,target=l.*.b | {'l':[{'a':1,'b':2,'weight':3},{'a':1,'b':2,'deleted':true}]} | +1>2*3.0 -1>2
          source=n.*.id,target=n.*.to.* | {'n':[{'to':[2,3],'id':1},{'id':4,'to':[]},{'id':5,'to':[6]}]} | +1>2 +1>3 +5>6
          source=id,target=roles.* | {'id':1,'roles':{'boss':2,'aide':3}} | +1>2 +1>3
          source=id,target=to.*,edge=id+to.* | {'id':1,'to':[2,3]} | +1>2#1:2 +1>3#1:3
          source=id,target=to.* | {'schema':{},'payload':{'id':1,'to':[2,3]}} | +1>2 +1>3
          source=*.a,target=*.b | [{'a':1,'b':2},{'a':2,'b':3}] | +1>2 +2>3
          source=l.*.0,target=l.*.1 | {'l':[[1,2],[2,3]]} | +1>2 +2>3
          """)
  void eachElementIsAChange(String fields, String lines, String changes) throws IOException {
    ReadOptions options = Flags.of("fields " + fields);
    List<String> records = List.of(json(lines).split(" / ", -1));
    assertThat(ReadResult.changes(String.join("\n", records), options)).isEqualTo(changes);
    assertThat(ReadResult.values(options, 0, records).clean()).isEqualTo(changes);
  }

  @Test
  void aBadElementCostsOnlyItself() throws IOException {
    ReadResult read =
        ReadResult.of(
            json("{'id':1,'to':[2,null,3,{}]}"), Flags.of("fields source=id,target=to.*"));
    assertThat(read.changes).containsExactly("+1>2", "+1>3");
    assertThat(read.rejections).singleElement().asString().contains("2 of a list's 4 elements");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"source=a.*,target=b.*", "source=a,target=b.*,edge=a", "target=b.*,edge=@key"})
  void whatCouldBeReadTwoWaysIsRefused(String fields) {
    assertThatIllegalArgumentException().isThrownBy(() -> Flags.of("fields " + fields));
  }

  /** The heap of these tests could not hold it. */
  @ParameterizedTest
  @ValueSource(strings = {"", "\n"})
  @Tag("long")
  void aDocumentOfAnySizeIsReadAsAStream(String lineBreak) throws IOException {
    String feature =
        json("{'properties':{'u':1,'v':2},'note':'" + "x".repeat(3000) + "'}," + lineBreak);
    List<InputStream> parts =
        List.of(
            stream("{" + lineBreak + "'crs':{'a':[1]},'name':'g','data':{'features':["),
            LimitsTest.repeated(feature, 100_000L * feature.length()),
            stream("{'properties':{'u':3,'v':null}},{'properties':{'u':3,'v':4}}]},'n':1}"));
    ReadOptions options =
        Flags.of(
            "fields source=data.features.*.properties.u,target=data.features.*.properties.v,graph=name");
    ReadResult read =
        ReadResult.of(
            Inputs.open(
                "in", new SequenceInputStream(Collections.enumeration(parts)), null, options));
    assertThat(read.changes).hasSize(100_001).endsWith("+1>2/g", "+3>4/g");
    assertThat(read.rejections).hasSize(1);
  }

  @Test
  @Tag("long")
  void aLargeDocumentGetsItsPathsAndMustBeWhole() throws IOException {
    String links = "{'src':1,'dst':2},".repeat(100_000) + "{'src':2,'dst':3}";
    ReadOptions options = Flags.of("fields source=rows.*.src,target=rows.*.dst");
    ReadResult.assertRefused(
        json("{'rows':[" + links + "]}"),
        ReadResult.DEFAULTS,
        "source=rows.*.src,target=rows.*.dst");
    ReadResult.assertRefused(json("{'rows':[" + links), options, "cut off");
    ReadResult.assertRefused(
        json("{'rows':[" + links + "],'op':'remove'}"), options, "'op'", "move it above");
    ReadResult.assertRefused(json("{'other':[" + links + "]}"), options, "nothing in 'rows'");
    String keyed =
        IntStream.range(0, 5000)
            .mapToObj(i -> "'e" + i + "':{'src':1,'dst':" + i + "}")
            .collect(Collectors.joining(",", "{", "}"));
    ReadResult.assertRefused(json(keyed), ReadResult.DEFAULTS, "source=*.src,target=*.dst");
    assertThat(ReadResult.of(json(keyed), Flags.of("fields source=*.src,target=*.dst")).changes)
        .hasSize(5000);
  }

  private static InputStream stream(String text) {
    return new ByteArrayInputStream(json(text).getBytes(UTF_8));
  }

  private static String json(String text) {
    return text.replace('\'', '"');
  }

  @Test
  void twoElementsThatArePickedByPlaceAreNotAmbiguous() throws IOException {
    ReadOptions picked = ReadOptions.of(ReadFlag.FIELDS, "source=triple.0", "target=triple.2");
    assertThat(ReadResult.of("{\"triple\":[\"a\",\"knows\",\"b\"]}", picked).clean())
        .isEqualTo("+a>b");
  }
}
