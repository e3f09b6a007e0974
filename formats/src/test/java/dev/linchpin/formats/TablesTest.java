package dev.linchpin.formats;

import static dev.linchpin.formats.testkit.ReadResult.DEFAULTS;
import static dev.linchpin.formats.testkit.ReadResult.assertRefused;
import static dev.linchpin.formats.testkit.ReadResult.changes;
import static dev.linchpin.formats.testkit.ReadResult.columns;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.formats.reading.ReadFlag;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.testkit.ReadResult;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TablesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b\nb,c\n",
        "a;b\r\nb;c",
        "a\tb\rb\tc\r",
        "a|b\nb|c\n",
        "  a    b\nb \t c  \n",
        "a\t\tb\nb\tc\n",
        " a , b \n\"b\" , \"c\"\n",
        "\"a\"  \"b\" \nb c\n",
        "a\u00a0,b\nb,c\n",
        "\ufeffsource,target\na,b\n\ufeffsource,target\nb,c\n",
        "# one\n% two\n\n \na,b\n,\n\n  # three\nb,c\n\u001a",
        "sep=;\nsource;target\na;b\nb;c\n",
        "Friends, as of May\n\nsource,target\na,b\nb,c\n",
        "Friends,,\nExported,2024-01-01,\nsource,target,note\na,b,\nb,c,x\n",
        "Edges from A to B\nfrom to\na b\nb c\n",
        "source,target,,\na,b,,\nb,c,,\n",
        "| from | to |\n|---|---|\n| a | b |\n| b | c |\n",
        "a b\nb c # the last\n",
        "# target source\nb a\nc b\n"
      })
  void readsTheSameEdgesInAnyDress(String text) throws IOException {
    assertThat(changes(text)).isEqualTo("+a>b +b>c");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SOURCE,Target",
        "from,to",
        "src,dst",
        "user_id,friend_id",
        "follower,followee",
        "FromNodeId,ToNodeId",
        ":START_ID(User),:END_ID(User)",
        "~from,~to",
        "Person.id,Person.id",
        "Person1Id,Person2Id",
        "node1,node2",
        "user_a,user_b",
        "src_ip,dst_ip",
        "sender,receiver",
        "employee_id,manager_id",
        "u,v",
        "Source Node,Target Node",
        "from_user_id,to_user_id"
      })
  void aHeaderIsNeverAnEdge(String header) throws IOException {
    assertThat(changes(header + "\nann,bob\nbob,cy\n")).isEqualTo("+ann>bob +bob>cy");
    assertThat(changes(header + "\n1,2\n")).isEqualTo("+1>2");
  }

  @Test
  void readsTheTablesOfGraphTools() throws IOException {
    String gephi = "Source,Target,Type,Id,Label,Weight\n1,2,Undirected,0,,2.5\n2,3,Directed,1,,1\n";
    assertThat(changes(gephi)).isEqualTo("+1>2*2.5 +2>3");
    assertThat(changes(gephi, DEFAULTS.withGraph(true, false, false)))
        .isEqualTo("+1>2*2.5 +2>1*2.5 +2>3");
    assertThat(changes(":START_ID,weight:float,:END_ID,:TYPE\na,2,b,UNFOLLOW\n"))
        .isEqualTo("+a>b*2.0");
    assertThat(changes(":START_ID(P),:END_ID(Film)\n1,1\n")).isEqualTo("+left:1>right:1");
    assertThat(changes("~id,~from,~to,~label,weight:Double\ne1,a,b,knows,3\n"))
        .isEqualTo("+a>b*3.0");
    assertThat(changes("src,dst,relationship\na,b,friend\nb,c,follow\n")).isEqualTo("+a>b +b>c");
    assertThat(changes("graph,TO,Op,From\ng,b,remove,a\n")).isEqualTo("-a>b/g");
    assertThat(changes(",0,1\n0,a,b\n1,b,c\n")).isEqualTo("+a>b +b>c");
    assertThat(changes("source,source_id,target_id\ncrm,a,b\n")).isEqualTo("+a>b");
    assertThat(changes("user_a,user_b\nuser_17,user_99\n")).isEqualTo("+user_17>user_99");
    assertThat(changes("source,from,to\ncrm,a,b\n")).isEqualTo("+a>b");
  }

  @Test
  void verticesMayHaveNamesThatColumnsHaveToo() throws IOException {
    assertThat(changes("node1,node2\nnode3,node4\n")).isEqualTo("+node1>node2 +node3>node4");
    assertThat(changes("user1,user2\n")).isEqualTo("+user1>user2");
    assertThat(changes("left,right\nright,top\n")).isEqualTo("+left>right +right>top");
    assertThat(changes("u,v\nv,w\n")).isEqualTo("+u>v +v>w");
    assertThat(changes("add,node1,node2\nadd,x,y\n")).isEqualTo("+node1>node2 +x>y");
    assertThat(changes("hub,gate\n1,hub\n2,gate\n3,4\n")).startsWith("+hub>gate");
    assertThat(changes("007,7\n-3,12345678901234567890\n"))
        .isEqualTo("+007>7 +-3>12345678901234567890");
  }

  @Test
  void unknownNamesAreUsedOnlyWhereNothingElseCanBeMeant() throws IOException {
    ReadResult read = ReadResult.of("id,von,nach\n1,5,6\n2,6,7\n");
    assertThat(read.clean()).isEqualTo("+5>6 +6>7");
    assertThat(read.descriptions)
        .singleElement()
        .asString()
        .contains("source='von', target='nach'");
    assertRefused("id,friend_id\n1,2\n", DEFAULTS, "--fields");
    assertRefused("id,name,price\n1,hat,3\n", DEFAULTS, "'price'", "--fields");
    assertRefused("wer,wen\na@x,b@x\nb@x,c@x\nc@x,d@x\n", DEFAULTS, "--fields", "--columns");
    assertRefused("source,target,source\na,b,c\n", DEFAULTS, "twice", "--columns");
    ReadOptions fields = ReadOptions.of(ReadFlag.FIELDS, "source=Wer", "target=wen");
    assertThat(changes("wen,wer\na,b\n", fields)).isEqualTo("+b>a");
    assertRefused("source,target\na,b\n", fields, "--fields", "--columns");
  }

  @Test
  void withNoHeaderFurtherColumnsAreLeftOut() throws IOException {
    ReadResult read = ReadResult.of("1 2 1000\n2 3 2000\n");
    assertThat(read.clean()).isEqualTo("+1>2 +2>3");
    assertThat(read.descriptions).singleElement().asString().contains("left out 'column 3'");
    assertThat(changes("x 1 2 5\n", columns("_,source,target,time"))).isEqualTo("+1>2@5000");
    assertThat(changes("a,b,c\n1,2,3\n", columns("target,source,_"))).isEqualTo("+2>1");
  }

  @Test
  void refusesFirstColumnsThatAreNotTheEnds() throws IOException {
    StringBuilder numbered = new StringBuilder();
    StringBuilder path = new StringBuilder();
    for (int i = 0; i < 30; i++) {
      numbered.append(i + " " + i / 2 + " " + (i * 7 % 20) + " 0.5\n");
      path.append(i + " " + (i + 1) + " " + i + "\n");
    }
    assertRefused(numbered.toString(), DEFAULTS, "--columns _,source,target");
    assertThat(changes(path.toString())).startsWith("+0>1 +1>2");
    assertRefused("2024-01-01,a,b\n2024-01-02,b,c\n", DEFAULTS, "times", "--columns");
    assertRefused("a,b,add\na,b,remove\n", DEFAULTS, "ops", "--columns");
    assertRefused("from,to,what\na,b,add\na,b,remove\n", DEFAULTS, "'what'", "--fields op=");
    assertRefused("1 2\n2 3 4\n3 4 5 6\n4 5 6 7 8\n", DEFAULTS, "adjacency");
    assertRefused("a,b;c\nd,e;f\n", DEFAULTS, "--separator");
    assertThat(changes("a,b;c\n", ReadOptions.of(ReadFlag.SEPARATOR, ";"))).isEqualTo("+a,b>c");
  }

  @ParameterizedTest
  @CsvSource({
    "ADD,Remove",
    "+,-",
    "+1,-1",
    "1,-1",
    "insert,DELETE",
    "friend,unfriend",
    "follow,unfollow",
    "up,down"
  })
  void knowsOps(String add, String remove) throws IOException {
    String rows = add + ",1,2\n" + remove + ",1,2\n";
    assertThat(changes(rows)).isEqualTo("+1>2 -1>2");
    assertThat(changes("action,src,dst\n" + rows)).isEqualTo("+1>2 -1>2");
    assertThat(
            changes(
                "type,src,dst\n"
                    + rows.replace("1,1", "+,1").replace("++", "+").replace("-+", "-")))
        .isEqualTo("+1>2 -1>2");
  }

  @Test
  void anUnknownOpIsNeverAnAdd() throws IOException {
    ReadResult read = ReadResult.of("add a b\nblock a b\nremove_vertex a\n");
    assertThat(read.changes).containsExactly("+a>b", "-a");
    assertThat(read.rejections).singleElement().asString().contains("in:2", "'block'", "--ops");
    assertRefused("from,to,type\na,b,link\na,b,unlink\n", DEFAULTS, "--ops unlink=remove");
    assertRefused("link 1 2\nunlink 1 2\n", DEFAULTS, "'link'", "--ops");
    assertThat(ReadResult.of("1 2 9\n".repeat(2000) + "remove 1 2\n").rejections).hasSize(1);
    assertThat(ReadResult.of("1 2\n2 3\npoke 1 2\n").rejections).hasSize(1);
    assertThat(changes("from,to,type\na,b,friend\nb,c,colleague\n")).isEqualTo("+a>b +b>c");
    assertThat(changes("Block,a,b\n", ReadOptions.of(ReadFlag.OPS, "block=remove")))
        .isEqualTo("-a>b");
    assertThat(changes("1 2\n2 3\n3 4\n- 1 2\nadd_vertex 9\n")).endsWith("-1>2 +9");
  }

  @Test
  void quotedValuesHoldSeparatorsQuotesAndLineBreaks() throws IOException {
    ReadResult read =
        ReadResult.of("source,target\n\"Doe, J\",\"a \"\"b\"\"\r\n\n# c\"\n\"#x\",5\" disk\nbad\n");
    assertThat(read.changes).containsExactly("+Doe, J>a \"b\"\r\n\n# c", "+#x>5\" disk");
    assertThat(read.rejections).singleElement().asString().startsWith("in:6 ");
    assertThat(changes("Doe, J;Roe, R\nRoe, R;Poe, E\n")).startsWith("+Doe, J>Roe, R ");
    assertThat(changes("from to\na;b c\nc d;e\n")).isEqualTo("+a;b>c +c>d;e");
    assertThat(changes("New York\tSan Jose\nSan Jose\tReno\n")).startsWith("+New York>San Jose ");
  }

  @Test
  void aBadRowCostsOnlyItself() throws IOException {
    ReadResult read =
        ReadResult.of("source,target\n\"a,b\nb,c\nDoe, J,d\n,e\n\"f\"g,h\n\"i\",j\n\"k,l\nm,n");
    assertThat(read.changes).containsExactly("+b>c", "+i>j", "+m>n");
    assertThat(read.rejections)
        .map(text -> text.substring(0, 4))
        .containsExactly("in:2", "in:4", "in:5", "in:6", "in:8");
    assertThat(ReadResult.of("a b\nNew York c\nc d\n").rejections).hasSize(1);
    assertRefused("source,target\na,b\ntarget,source\nc,d\n", DEFAULTS, "in:3", "another order");
  }

  @Test
  void readsWeightsInTheConventionOfTheirFile() throws IOException {
    assertThat(changes("from;to;weight\na;b;0,5\nb;c;1.234,5\nc;d;1.234\n"))
        .isEqualTo("+a>b*0.5 +b>c*1234.5 +c>d*1234.0");
    assertThat(changes("from;to;weight\na;b;1,234\n")).isEqualTo("+a>b*1.234");
    assertThat(changes("1;2;0,5\n", columns("source,target,weight"))).isEqualTo("+1>2*0.5");
    assertThat(changes("a b 0,5\n", columns("source,target,weight"))).isEqualTo("+a>b*0.5");
    assertThat(changes("1 2 0,5\n", columns("source,target,weight"))).isEqualTo("+1>2*0.5");
    assertThat(changes("from,to,weight\na,b,1.234\nb,c,-2e3\nc,d,\n"))
        .isEqualTo("+a>b*1.234 +b>c*-2000.0 +c>d");
    ReadResult read =
        ReadResult.of("from,to,weight\na,b,2\na,b,\"1,234\"\na,b,NaN\na,b,1e999\na,b,2f\n");
    assertThat(read.changes).hasSize(1);
    assertThat(read.rejections).hasSize(4).first().asString().contains("decimal comma");
  }

  @Test
  void spreadsheetErrorsAreNoIds() throws IOException {
    assertThat(ReadResult.of("from,to\n#N/A,2\n1,2\n#REF!,3\n4,#N/A\n5,\\N\n").rejections)
        .hasSize(4);
  }

  @Test
  void saysHowItRead() throws IOException {
    assertThat(ReadResult.of("To;From;Note\na;b;c\n").descriptions)
        .containsExactly(
            "semicolon-separated with a header: source='From', target='To'; left out 'Note'");
  }
}
