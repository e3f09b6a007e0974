package dev.linchpin.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.formats.testkit.Flags;
import dev.linchpin.formats.testkit.ReadResult;
import java.io.IOException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What change capture writes, a record at a time. Records here have single quotes. */
class CaptureTest {
  private static final long COMMIT = 5_000_000;

  @ParameterizedTest(name = "{0}: {1} {2} to {3}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          where ok=true | u | 'src':1,'dst':2,'ok':true | 'src':1,'dst':2,'ok':false | -1>2
          where ok=true | u | 'src':1,'dst':2,'ok':null | 'src':1,'dst':2,'ok':true | +1>2
          where ok=true | u | 'src':1,'dst':2,'ok':false | 'src':1,'dst':3,'ok':false | ``
          where ok=true | d | 'src':1,'dst':2,'ok':false | | -1>2
          where ok=true | d | 'src':1,'dst':2,'ok':null,'id':9 | | -1>2
          where ok=true | d | 'src':1,'dst':2,'ok':false,'id':9 | | ``
          where ok=true; fields edge=id | d | 'id':9,'ok':false | | -#9
          where ok=true; fields edge=id | u | | 'id':9,'src':1,'dst':2,'ok':false | -#9
          where source.table=other; fields edge=id | c | | 'id':9,'name':'x' | ``
          where source.table=other | t | | | ``
          where source.table=links; fields edge=source.table+id | c | | 'id':9,'src':1,'dst':2 | +1>2#links:9
          fields edge=name | u | 'name':'x','src':1,'dst':2 | 'name':'y','src':1,'dst':2 | -#x +1>2#y
          fields edge=id | u | 'id':9,'graph':'g' | 'id':9,'src':1,'dst':2,'graph':'h' | -#9/g +1>2#9/h
          fields edge=id; assume fixed-graph | u | | 'id':9,'src':1,'dst':2,'graph':'h' | +1>2#9/h
          assume full-deletes | d | 'src':1,'dst':2,'graph':null | | -1>2
          | c | | 'src':{'scale':0,'value':'AYag'},'dst':{'scale':1,'value':'/w=='} | +100000>-0.1
          | c | | 'src':'VXNlcjoxMg==','dst':'q83vEjRWeJCrze8SNFZ4kA==' | +VXNlcjoxMg==>q83vEjRWeJCrze8SNFZ4kA==
          fields time=t; timed | u | 'src':1,'dst':2,'t':1000 | 'src':1,'dst':3,'t':2000 | -1>2@2000000 +1>3@2000000
          fields time=t; timed | u | 'src':1,'dst':2,'t':1000 | 'src':1,'dst':3,'t':1000 | -1>2@5000000 +1>3@5000000
          fields time=t; timed | d | 'src':1,'dst':2,'t':600000 | | -1>2@600000000
          fields time=t,until=e; timed | u | 'src':1,'dst':2,'t':1000,'e':null | 'src':1,'dst':2,'t':1000,'e':3000 | -1>2@3000000 +1>2@3000000 -1>2@3000000
          """)
  void readsPostgreSql(String flags, String op, String before, String after, String changes)
      throws IOException {
    ReadResult read = read(debezium(op, before, after), flags);
    assertThat(read.clean()).isEqualTo(changes);
  }

  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          | {'op':'c','source':{'connector':'mongodb'},'after':'{~_id~:{~$oid~:~a1~},~from~:{~$oid~:~b2~},~to~:{~$numberLong~:~7~},~w~:{~$numberDecimal~:~2.5~}}'} | +b2>7*2.5
          fields source=e.a,target=e.b,time=at; timed | {'op':'r','source':{'connector':'mongodb'},'after':'{~at~:{~$date~:{~$numberLong~:~1700000000000~}},~e~:{~a~:1,~b~:2}}'} | +1>2@1700000000000
          | {'op':'u','source':{'connector':'mongodb'},'before':'{~from~:1,~to~:2}','after':'{~from~:1,~to~:3}'} | -1>2 +1>3
          where ok=1; assume fixed-ends | {'src':1,'dst':2,'ok':0,'__op':'u'} | -1>2
          timed | {'database':'d','table':'t','type':'delete','ts':7,'data':{'src':1,'dst':2}} | -1>2@7000
          | {'database':'d','table':'t','type':'bootstrap-start','ts':7,'data':{}} | ``
          | {'database':'d','table':'t','type':'table-create','sql':'create table t'} | ``
          where type=a | {'database':'d','table':'t','type':'update','data':{'src':1,'dst':2,'type':'b'},'old':{'type':'a'}} | -1>2
          where table=u | {'database':'d','table':'t','type':'insert','data':{'name':'x'}} | ``
          | {'database':'d','table':'t','type':'add','data':{'n':1},'from':1,'to':2} | +1>2
          timed | {'database':'d','table':'t','type':'UPDATE','isDdl':false,'es':5,'ts':9,'data':[{'src':'1','dst':'3'},{'src':'5','dst':'6'}],'old':[{'dst':'2'},{'src':'4'}]} | -1>2@5 +1>3@5 -4>6@5 +5>6@5
          fields edge=id | {'database':'d','table':'t','type':'DELETE','isDdl':false,'data':[{'id':'1'},{'id':'2'}],'old':null} | -#1 -#2
          | {'database':'d','table':'t','type':'ALTER','isDdl':true,'data':null,'sql':'alter table t'} | ``
          """)
  void readsOtherProducers(String flags, String record, String changes) throws IOException {
    assertThat(read(record, flags).clean()).isEqualTo(changes);
  }

  @ParameterizedTest(name = "{2}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          | {'op':'d','source':{'connector':'mongodb'},'before':null,'after':null} | pre-images
          | {'op':'c','source':{'connector':'mongodb'},'after':'{~from~:1,'} | not valid JSON
          fields edge=name | {'op':'d','before':{'id':1,'name':''}} | lacks the edge id
          where note=x | {'op':'u','before':null,'after':{'src':1,'dst':2,'note':'__debezium_unavailable_value'}} | placeholder
          | {'database':'d','table':'t','type':'TRUNCATE','isDdl':true,'data':null} | truncated
          | {'database':'d','table':'t','type':'shuffle','data':{'src':1,'dst':2}} | unknown Maxwell op 'shuffle'
          """)
  void saysWhyNot(String flags, String record, String reason) {
    ReadResult.assertRefused(json(record), Flags.of(flags), reason);
  }

  @Test
  void aBatchOfAnyLengthIsReadWholeOrRejectedWhole() throws IOException {
    String rows =
        IntStream.range(0, 3000)
            .mapToObj(i -> "{'src':'%d','dst':'x'}".formatted(i))
            .collect(Collectors.joining(","));
    String batch = "{'data':[%s],'database':'d','table':'t','type':'INSERT','isDdl':false}\n";
    ReadResult read = read(batch.formatted(rows) + batch.formatted(rows + ",{'src':'1'}"), null);
    assertThat(read.changes).hasSize(3000).endsWith("+2999>x");
    assertThat(read.rejections).singleElement().asString().startsWith("in:2 no source and target");
  }

  @Test
  void aColumnsDefaultInTheSchemaIsNotBelieved() throws IOException {
    String schema = "{'fields':[{'field':'before','fields':[{'field':'state','default':'new'}]}]}";
    String record =
        "{'schema':%s,'payload':%s}"
            .formatted(schema, debezium("d", "'src':1,'dst':2,'state':'new'", null));
    assertThat(read(record, "where state=accepted").clean()).isEqualTo("-1>2");
  }

  private static String debezium(String op, String before, String after) {
    return "{'before':%s,'after':%s,'source':{'connector':'postgresql','table':'links','ts_ms':%d},'op':'%s'}"
        .formatted(
            before == null ? null : "{" + before + "}",
            after == null ? null : "{" + after + "}",
            COMMIT,
            op);
  }

  /** A tilde is a quote inside a string. */
  private static String json(String record) {
    return record.replace('\'', '"').replace("~", "\\\"");
  }

  private static ReadResult read(String record, String flags) throws IOException {
    return ReadResult.of(json(record), Flags.of(flags));
  }
}
