package dev.linchpin.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.testkit.Flags;
import dev.linchpin.formats.testkit.ReadResult;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Conditions, ids and guesses, a row or two at a time. A slash with spaces ends a line. */
class RowRulesTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          where v>=0.9 | 0.9 .90 1 10 9e-1 0.90000000000000000001 | 0.89999999999999999999 -1 0.1 NULL
          where v<10 | 9 9.99 -20 | 10 100 10.0
          where v=9007199254740993 | 9007199254740993 | 9007199254740992
          where v=1 | 1 1.0 01 | 2 true
          where v!=1 | 2 x NULL | 1 1.00
          where v= | NULL null \\N | 0 x
          where v!= | 0 x | NULL
          where v=NA | NA | NULL
          where v=true | true True TRUE | false 1
          where v = 'a=b' | a=b | a
          where v>b | c ba | b a
          where v>=2024-01-02 | 2024-01-02 2024-01-01T23:30:00-01:00 1704153600 | 2024-01-01T23:59:59 1704153599
          where v>1; where v<=3 | 2 3 | 1 4
          """)
  void aConditionKeepsTheseValuesAndSkipsThose(String flags, String kept, String skipped)
      throws IOException {
    for (String form :
        List.of("source,target,v\na,b,%s", "{\"source\":\"a\",\"target\":\"b\",\"v\":\"%s\"}")) {
      for (String value : (kept + " " + skipped).split(" ", -1)) {
        boolean passes = List.of(kept.split(" ", -1)).contains(value);
        String text = form.formatted(form.startsWith("{") ? value.replace("\\", "\\\\") : value);
        ReadResult read = ReadResult.of(text, Flags.of(flags));
        assertThat(read.clean()).as(text).isEqualTo(passes ? "+a>b" : "");
        assertThat(read.skipped).isEqualTo(passes ? 0 : 1);
      }
    }
  }

  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          where s>1 | op,from,to,s / add,a,b,2 / remove,a,b, / remove,a,b,1 / poke,a,b,0 / add,a,,0 | +a>b -a>b
          where s>0,5 | from;to;s / a;b;0,75 / b;c;0,25 | +a>b
          where weight>1; columns source,target,weight | a,b,1 / b,c,2 | +b>c*2.0
          where score>1; columns source,target,score | a,b,1 / b,c,2 | +b>c
          where score>1; columns target,source | x,y,score / a,b,1 / b,c,2 | +c>b
          where weight>1 | %%MatrixMarket matrix coordinate real general / 3 3 2 / 1 2 1 / 2 3 2 | +2>3*2.0
          where weight>1 | a b {'weight': 2} / b c {'weight': 1} | +a>b*2.0
          where type!=blocked | from,to,type / a,b,friend / a,c,blocked / a,b,unfriend | +a>b -a>b
          where m.score>1 | {"from":1,"to":2,"m":{"score":2}} / {"from":2,"to":3} / {"op":"remove","from":1,"to":2} | +1>2 -1>2
          fields edge=id; where s>1 | id,from,to,s / 1,a,b,2 / 1,a,b,0 | +a>b#1 -#1
          fields edge=id; where status=up | id,from,to,status / 1,a,b,up / 1,a,b,down / 2,a,b,failed | +a>b#1 -#1 -#2
          fields edge=id | op,id,from,to / remove,7 / remove,8,, / add_vertex,,a | -#7 -#8 +a
          fields edge=e.id | {"e":{"id":1,"from":"a","to":"b"}} / {"e":{"op":"remove","id":1}} | +a>b#1 -#1
          columns edge,source,target | c1,a,b | +a>b#c1
          columns source,target,kind; fields edge=source+target+kind | a,b,x / a,b, | +a>b#a:b:x +a>b#a:b:
          fields edge=id; ignore-ids 0 | id,from,to / 7,a,b / 7,a,0 | +a>b#7 -#7 +a
          fields source=p+q,target=r | p,q,r / a:b,c,x / a,b:c,x / a\\,b,x | +a\\:b:c>x +a:b\\:c>x +a\\\\:b>x
          fields source=p+q,target=r | p,q,p+q,r / a,b,c,x | +c>x
          fields source=t+p,target=t+q,graph=t | t,p,q / eu,1,2 | +eu:1>eu:2/eu
          columns s,p,t,q; fields source=s+p,target=t+q | crm,1,shop,1 | +crm:1>shop:1
          id-spaces l,r | op,from,to / add,1,1 / remove_vertex,1, / remove_vertex,,1 | +l:1>r:1 -l:1 -r:1
          id-spaces l,r; ignore-ids r:0 | 0,1 / 1,0 | +l:0>r:1 +l:1
          ignore-ids 0 | op,from,to / add,0,1 / add,0,0 / remove,1,0 / add_vertex,0, / add,2,1 | +1 +2>1
          ignore-ids '' | {"from":"a","to":null} / {"from":"b"} / {"to":"c","from":""} | +a +b +c
          | ltable_id,rtable_id,ltable_name,rtable_name / a,b,c,d | +a>b
          | name_l,name_r,rid_l,rid_r,id_l,id_r / a,b,c,d,e,f | +e>f
          | toTower,fromTower / a,b | +b>a
          | line,from_date,to_date,from_site,to_site / a,2020-01-01,2021-01-01,1,2 / c,2020-01-01,2021-01-01,2,3 | +1>2 +2>3
          | name,x0,x1,y0,y1 / a,1,2,3,4 | +1>2
          | {"bus0":"a","bus1":"b"} | +a>b
          | site0,site1,km / north,south,far | +north>south
          | user,item,rating / u1,i1,4 | +u1>i1
          | item,user / 7,1 | +7>1
          | user_id,name / 1,Ann | +1>Ann
          | id,x,y / 1,5,6 / 2,7,8 | +5>6 +7>8
          | id,name,city / 1,Ann,Rome | +Ann>Rome
          | a0,a1 / b0,b1 | +a0>a1 +b0>b1
          | hip_l,hip_r / knee_l,knee_r | +hip_l>hip_r +knee_l>knee_r
          | 1,101,5 / 2,102,3 / 3,101,4 / 4,103,1 | +1>101 +2>102 +3>101 +4>103
          | u1,i1,DE,FR / u2,i2,FR,IT / u3,i3,IT,DE / u1,i4,DE,IT | +u1>i1 +u2>i2 +u3>i3 +u1>i4
          """)
  void readsTheseChanges(String flags, String lines, String changes) throws IOException {
    assertThat(ReadResult.changes(lines.replace(" / ", "\n"), Flags.of(flags))).isEqualTo(changes);
  }

  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          where scor>1 | from,to,score / a,b,2 | --where names 'scor', but the columns are 'from', 'to', 'score'
          where score>1 | 1,2,3 | give that name a place in --columns
          fields edge=id | from,to / a,b | --fields names 'id'
          fields edge=id | id,from,to / ,a,b | the edge id is missing
          fields edge=@key | from,to / a,b | a file has no keys
          fields edge=id; directed | id,from,to,type / 1,a,b,undirected | goes both ways
          fields source=p+q,target=r | p,q,r / crm,,x | the source is missing
          | wer,wen,tag1,tag2 / 1,2,3,4 | cannot tell the source and the target
          | add,1000,alice,bob / add,1001,bob,cy / add,1001,cy,di / remove,1002,alice,bob | --columns op,_,source,target
          | From Bank,Account,To Bank,Account / 1,80,2,81 | cannot tell the source and the target
          | edges = [ / 1 2 / ] | line 1 is code
          """)
  void refusesAndSaysWhy(String flags, String lines, String words) {
    ReadResult.assertRefused(lines.replace(" / ", "\n"), Flags.of(flags), words);
  }

  @ParameterizedTest(name = "{0}")
  @ValueSource(
      strings = {
        "where score",
        "where =1",
        "where a=>1",
        "where a>",
        "where a=1 and b=2",
        "where a=1,b=2",
        "id-spaces one",
        "id-spaces a:b,c",
        "columns source,target,score"
      })
  void aWrongFlagIsNamed(String flags) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Flags.of(flags))
        .withMessageStartingWith("--" + flags.substring(0, flags.indexOf(' ')));
  }

  @Test
  void aFlagToPasteIsQuotedForTheShell() {
    ReadResult.assertRefused(
        "from,to,kind\na,b,it's $(x)\nb,c,blocked",
        ReadResult.DEFAULTS,
        "--where 'kind=it'\\''s $(x)'");
  }

  @Test
  void aTableOfVerticesIsToldByItsNameAndItsRows() throws IOException {
    ReadOptions named = Flags.of("fields source=a,target=b; where ok=1");
    assertThat(read("dir/nodes.csv", "node_id,lat,zone\n1,2.5,1\n2,3.5,1", named))
        .isEqualTo("+1 +2");
    assertThat(read("x.zip!road_nodes.txt", "7 Ann\n8 Bob", Flags.of(null))).isEqualTo("+7 +8");
    ReadOptions folder = Flags.of(null).withManyFiles(true);
    assertThat(read("users.csv", "id,name,city\na,Ann,Rome\nb,Bob,Oslo", folder))
        .isEqualTo("+a +b");
    assertThat(read("people.csv", "personId:ID,born\np1,x\np2,y", folder)).isEqualTo("+p1 +p2");
    assertThat(read("part.csv", "user_id,group\n1,7\n2,7", folder)).isEqualTo("+1>7 +2>7");
    assertThat(read("nodes.csv", "id,label\na,Ann", Flags.of("timed"))).isEmpty();
    assertThat(read("nodes.txt", "1 2\n2 3", Flags.of(null))).isEqualTo("+1>2 +2>3");
    assertThat(read("node_links.txt", "1 2\n3 4", Flags.of(null))).isEqualTo("+1>2 +3>4");
    assertThat(read("nodes.csv", "id,name,boss\n1,ann,bob\n2,bob,cy\n3,cy,di", Flags.of(null)))
        .isEqualTo("+ann>bob +bob>cy +cy>di");
  }

  @Test
  void aRecordsKeyIsItsEdgeAndATombstoneRemovesIt() {
    ReadResult read = new ReadResult();
    ReadOptions keyed = Flags.of("fields edge=@key");
    String[][] records = {
      {"c1", "a,b"},
      {"c1", null},
      {"{\"schema\":{\"type\":\"struct\"},\"payload\":{\"id\":7}}", "{\"from\":1,\"to\":2}"},
      {"{\"graph\":\"eu\",\"id\":7}", null},
      {"\u00ff\u0001", null},
      {null, "a,b"}
    };
    read.records(
        keyed, 5, Stream.of(records).map(r -> new TopicRecord(bytes(r[0]), bytes(r[1]))).toList());
    assertThat(read.changes)
        .containsExactly(
            "+a>b#c1", "-#c1", "+1>2#{\"id\":7}", "-#{\"graph\":\"eu\",\"id\":7}/eu", "-#0xff01");
    assertThat(read.rejections).singleElement().asString().contains("has no key");

    ReadOptions ofGraphs = Flags.of("fields edge=@key,graph=city");
    assertThatThrownBy(() -> read.records(ofGraphs, 5, List.of(ReadResult.record("c1", null))))
        .hasMessageContaining("which graph");
  }

  @Test
  void eachTombstoneHasTheGraphOfItsOwnKey() {
    ReadResult read = new ReadResult();
    ReadOptions keyed = Flags.of("fields edge=@key");
    String[] keys = {
      "{\"graph\":\"eu\",\"id\":1}",
      "{\"graph\":\"us\",\"id\":2}",
      "{\"id\":3,\"graph\":\"eu\"}",
      "{\"id\":4}",
      "{}"
    };
    read.records(keyed, 5, Stream.of(keys).map(key -> ReadResult.record(key, null)).toList());
    assertThat(read.changes)
        .containsExactly(
            "-#" + keys[0] + "/eu",
            "-#" + keys[1] + "/us",
            "-#" + keys[2] + "/eu",
            "-#" + keys[3],
            "-#" + keys[4]);
  }

  private static byte[] bytes(String text) {
    return text == null ? null : text.getBytes(StandardCharsets.ISO_8859_1);
  }

  private static String read(String name, String text, ReadOptions options) throws IOException {
    return ReadResult.of(Inputs.open(name, new ByteArrayInputStream(bytes(text)), null, options))
        .clean();
  }
}
