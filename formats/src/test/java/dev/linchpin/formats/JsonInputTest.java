package dev.linchpin.formats;

import static dev.linchpin.formats.testkit.ReadResult.DEFAULTS;
import static dev.linchpin.formats.testkit.ReadResult.assertRefused;
import static dev.linchpin.formats.testkit.ReadResult.changes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.formats.reading.ReadFlag;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.testkit.Flags;
import dev.linchpin.formats.testkit.ReadResult;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonInputTest {
  private static String json(String text) {
    return text.replace('\'', '"');
  }

  private static String change(String op, String before, String after) {
    return json(
        "{'before':%s,'after':%s,'source':{'connector':'postgresql','ts_ms':5},'op':'%s','ts_ms':9}\n"
            .formatted(before, after, op));
  }

  private static String row(int user, int friend) {
    return "{'id':1,'user_id':%d,'friend_id':%d,'created_at':1}".formatted(user, friend);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'source':1,'target':'2'}\n\n{'op':'Remove','to':2.0,'from':'1'}",
        "[{'src':1,'dst':2},{'src':1,'dst':2,'op':'-','note':'],\\'{'}]",
        "[\n  {\n    'src': 1,\n    'dst': 2\n  },\n  {'src': 1, 'dst': 2, 'op': -1}\n]\n",
        "{\n  'src': 1,\n  'dst': 2\n}\n{\n  'src': 1, 'dst': 2, 'type': 'delete'\n}\n",
        "{'src':1,'dst':2}{'src':1,'dst':2,'op':'delete'}",
        "{'source':{'id':1},'target':{'id':2}}\r\n{'source':{'id':1},'target':{'id':2},'op':'down'}",
        "[1,2]\n['remove',1,2]\n",
        "[[1,2],['remove',1,2]]",
        "# comment\n{'schema':{},'payload':{'src':1,'dst':2}}\n{'src':1,'dst':2,'op':'del'}"
      })
  void readsLinesArraysAndIndentedValues(String text) throws IOException {
    assertThat(changes(json(text))).isEqualTo("+1>2 -1>2");
  }

  @Test
  void keepsValuesExact() throws IOException {
    assertThat(changes(json("{'src':9007199254740993,'dst':123456789012345678901234567890}")))
        .isEqualTo("+9007199254740993>123456789012345678901234567890");
    assertThat(
            changes(
                json("{'src':'007','dst':' \\u0000\\n\u00e9','weight':'2.5','ts':'3','graph':4}")))
        .isEqualTo("+007> \0\n\u00e9*2.5@3000/4");
    assertThat(
            changes(json("{'op':'add_vertex','source':'a'}\n{'op':'remove_vertex','vertex':'a'}")))
        .isEqualTo("+a -a");
  }

  @Test
  void followsNestedPaths() throws IOException {
    ReadOptions fields = ReadOptions.of(ReadFlag.FIELDS, "source=e.who", "target=e.pals.0.id");
    assertThat(changes(json("{'e':{'who':1,'pals':[{'id':2}],'op':'remove'}}"), fields))
        .isEqualTo("-1>2");
    assertRefused(
        json("{'relationships':[{'source':1,'target':2}]}"),
        DEFAULTS,
        "source=relationships.*.source");
    assertRefused(json("{'a':1,'b':{'c':2}}"), DEFAULTS, "'a', 'b.c'", "--fields");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'src':1}",
        "{'src':1,'dst':null}",
        "{'src':true,'dst':2}",
        "{'src':[1],'dst':2}",
        "{'src':1,'dst':2,'dst':3}",
        "{'src':1,'dst':2,'op':'poke'}",
        "{'src':1,'dst':2,'op':{}}",
        "{'src':'\\ud800','dst':2}",
        "{'src':1,'dst':2,}",
        "7"
      })
  void aBadRecordCostsOnlyItself(String bad) throws IOException {
    for (String text : List.of(bad + "\n{'src':3,'dst':4}\n", "[{'src':3,'dst':4}," + bad + "]")) {
      ReadResult read = ReadResult.of(json(text));
      assertThat(read.changes).containsExactly("+3>4");
      assertThat(read.rejections).singleElement().asString().startsWith("in:1 ");
    }
  }

  @Test
  void aCutOffLineIsRejectedAndACutOffArrayFails() throws IOException {
    assertThat(ReadResult.of(json("{'src':1,'ds\n{'src':3,'dst':4}\n{'src")).rejections).hasSize(2);
    assertRefused(json("[{'src':3,'dst':4},\n{'src':"), DEFAULTS, "in:2", "cut off");
    assertRefused(json("[{'src':3,'dst':4}"), DEFAULTS, "cut off");
    assertThat(changes("[]")).isEmpty();
  }

  @Test
  void readsDebeziumWithAndWithoutTheEnvelope() throws IOException {
    String bare =
        change("r", "null", row(1, 2))
            + change("c", "null", row(2, 3))
            + change("u", row(2, 3), row(2, 4))
            + change("d", row(1, 2), "null")
            + "null\n";
    String expected = "+1>2@5 +2>3@5 -2>3@5 +2>4@5 -1>2@5";
    assertThat(changes(bare)).isEqualTo(expected);
    assertThat(
            changes(bare.replaceAll("(?m)^.+$", json("{'schema':{'type':'struct'},'payload':$0}"))))
        .isEqualTo(expected);
    ReadOptions fields =
        ReadOptions.of(ReadFlag.FIELDS, "source=after.friend_id", "target=id", "time=created_at");
    assertThat(changes(change("u", row(1, 2), row(1, 3)), fields)).isEqualTo("-2>1@1000 +3>1@1000");
    assertThat(changes(json("{'user_id':1,'friend_id':2,'created_at':7,'__deleted':'true'}")))
        .isEqualTo("-1>2");
  }

  @Test
  void aDeleteWithoutItsEndsMentionsReplicaIdentity() throws IOException {
    ReadResult read =
        ReadResult.of(
            change("c", "null", row(1, 2))
                + change("d", "{'id':1}", "null")
                + change("d", row(0, 0), "null")
                + change("d", "null", "null")
                + change("u", "null", row(1, 3)),
            Flags.of("assume full-deletes"));
    assertThat(read.changes).hasSize(1);
    assertThat(read.rejections).hasSize(4).allMatch(text -> text.contains("replica identity"));
  }

  @Test
  void halfAnUpdateIsNeverApplied() throws IOException {
    ReadResult read =
        ReadResult.of(
            change("c", "null", row(1, 2))
                + change("u", row(1, 2), "{'user_id':1,'friend_id':true}"));
    assertThat(read.changes).containsExactly("+1>2@5");
    assertThat(read.rejections).hasSize(1);
  }
}
