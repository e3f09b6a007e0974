package dev.linchpin.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.ReadFlag;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.testkit.ReadResult;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordParserTest {
  private static ReadResult parse(ReadOptions options, String... records) {
    return ReadResult.values(
        options, 42, Stream.of(records).map(r -> r == null ? null : r.replace('\'', '"')).toList());
  }

  @Test
  void aTopicThatNeedsASchemaGetsOneMessage() throws IOException {
    String framed = "\0\0\0\0\1\2a\2b";
    // The bare record happens to have a comma.
    for (String[] records : new String[][] {{framed}, {"lonely", framed}, {"\b,\20\3"}}) {
      assertThatThrownBy(() -> parse(ReadResult.DEFAULTS, records))
          .hasCauseInstanceOf(InputException.class)
          .hasMessageContainingAll("--schema-registry", "--schema FILE");
    }
    TopicRecord named =
        new TopicRecord(null, "a,b".getBytes(UTF_8), null, new byte[] {0, 0, 0, 0, 1});
    assertThatThrownBy(() -> new ReadResult().records(ReadResult.DEFAULTS, 0, List.of(named)))
        .hasMessageContaining("--schema");

    assertThat(parse(ReadResult.DEFAULTS, "1,2", framed, framed).rejections)
        .hasSize(2)
        .allMatch(reason -> reason.contains("--schema-registry"));
    assertThat(parse(ReadOptions.of(ReadFlag.ENCODING, "UTF-8"), framed).rejections).hasSize(1);

    RecordParser amongTexts = new RecordParser("topic", ReadResult.DEFAULTS, null);
    amongTexts.sampleBy(
        () -> Stream.of(framed, "1,2", "3,4").map(v -> ReadResult.record(null, v)).toList());
    ReadResult stray = new ReadResult();
    amongTexts.parse(ReadResult.record(null, framed), 0, () -> "topic/0/0", stray);
    assertThat(stray.rejections).hasSize(1);
  }

  @Test
  void readsEachRecordByItselfAndFallsBackOnItsTimestamp() {
    ReadResult read =
        parse(
            ReadResult.TIMED,
            "{'source':1,'target':2,'time':3}",
            " { 'from': '\u00e9', 'to': 2 }\n",
            "op,source,target",
            "remove,1,2\n",
            "a b",
            "user1,user2",
            "'a, b';c",
            "add_vertex\tx");
    assertThat(read.clean())
        .isEqualTo("+1>2@3000 +\u00e9>2@42 -1>2@42 +a>b@42 +user1>user2@42 +a, b>c@42 +x@42");
    assertThat(read.descriptions).hasSize(1);
    assertThat(parse(ReadResult.columns("time,source,target"), "7|a|b").clean())
        .isEqualTo("+a>b@7000");
  }

  @Test
  void readsRecordsThatDifferFromTheOneBeforeOnlyInTheirValues() {
    String[] records =
        Stream.of(
                "add a",
                "remove \u00e9",
                "ADD b",
                "+ c",
                "- d",
                "del e",
                "delete f",
                "deleted g",
                "unfriend h",
                "inserted i",
                "remove_edge j",
                "add k",
                "remove l")
            .map(words -> "{'op':'" + words.replace(" ", "','source':'") + "','target':2}")
            .toArray(String[]::new);
    assertThat(parse(ReadResult.TIMED, records).clean().replace(">2@42", ""))
        .isEqualTo("+a -\u00e9 +b +c -d -e -f -g -h +i -j +k -l");
  }

  @Test
  void aTombstoneFollowsItsDeleteAndChangesNothing() {
    String delete = "{'before':{'user_id':1,'friend_id':2},'after':null,'op':'d'}";
    assertThat(parse(ReadResult.TIMED, delete, null, "", "{'schema':null,'payload':null}").clean())
        .isEqualTo("-1>2@42");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'source':1",
        "lonely",
        "\0\0\0\0\1\2a,b",
        "a,b\nc,d",
        "target,source",
        "poke,a,b",
        "[{'src':1,'dst':2}]",
        "{'src':1,'dst':2,'time':'01/02/2024'}"
      })
  void rejectsAndGoesOn(String bad) {
    ReadResult read =
        parse(
            ReadOptions.of(ReadFlag.ENCODING, "UTF-8").withTimes(ReadOptions.Times.REQUIRED),
            bad,
            "1,2");
    assertThat(read.changes).containsExactly("+1>2@42");
    assertThat(read.rejections).singleElement().asString().startsWith("topic/0/0 ");
  }
}
