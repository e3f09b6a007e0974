package dev.linchpin.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.testkit.Flags;
import dev.linchpin.formats.testkit.ReadResult;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What is read by its meaning, what is ambiguous, and what must not be. A slash with spaces ends a
 * line, and JSON has single quotes.
 */
class AmbiguousInputTest {
  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          | from,to,_sdc_deleted_at / a,b, / a,b,2024-01-01 | +a>b -a>b
          | from,to,isDeleted / a,b,0 / a,b,1 / b,c,N / b,c,Y | +a>b -a>b +b>c -b>c
          | from,to,deleted_at / a,b,0000-00-00 00:00:00 / b,c,9999-12-31 / c,d,NULL | +a>b +b>c +c>d
          | from,to,op,_peerdb_is_deleted / a,b,update,true | -a>b
          | {'from':1,'to':2,'_meta':{'deleted':true}} | -1>2
          | {'data':{'src':1,'dst':2,'deleted':true}} | -1>2
          fields edge=id; where s>1 | id,from,to,s,deleted / 1,a,b,2,false / 1,a,b,0,true | +a>b#1 -#1
          timed | op,from,to,created_at,updatedAt / I,a,b,1,  / D,a,b,1,5 | +a>b@1000 -a>b@5000
          timed | {'op':'add','from':1,'to':2,'created_at':1,'last_modified':5} | +1>2@5000
          timed | from,to,created_at,updated_at / a,b,1,5 | +a>b@1000
          where status=up; ops down=remove | from,to,status / a,b,up / a,b,down | +a>b -a>b
          | from,to,lines_deleted / a,b,12 / a,c,0 | +a>b +a>c
          | from,to,METADATA$ACTION / a,b,INSERT / a,b,DELETE | +a>b -a>b
          | Op,from,to / I,a,b / U,a,b / D,a,b | +a>b +a>b -a>b
          fields edge=id | Op,id,from,to / I,7,a,b / U,7,a,c | +a>b#7 +a>c#7
          | row_kind,id,from,to / INSERT,7,a,b / UPDATE_BEFORE,7,a,b / UPDATE_AFTER,7,a,c | +a>b -a>b +a>c
          | +I,a,b / -D,a,b | +a>b -a>b
          | {'old':null,'new':{'src':1,'dst':2}} / {'old':{'src':1,'dst':2},'new':{'src':1,'dst':3}} / {'old':{'src':1,'dst':3}} | +1>2 -1>2 +1>3 -1>3
          | {'type':'DELETE','record':null,'old_record':{'src':1,'dst':2}} | -1>2
          | {'from':1,'to':2,'before':{'w':1},'after':{'w':2}} | +1>2
          | {'database':'d','table':'t','type':'insert','data':{'user_id':1,'friend_id':2}} / {'database':'d','table':'t','type':'update','data':{'user_id':1},'old':{'friend_id':2}} | +1>2 -1>2
          | from,to,status,state,label,score / a,b,accepted,CA,knows,0.1 / b,c,active,NO,likes,7 | +a>b +b>c
          | from,to,http_status,type,user_action / a,b,200,D,click / b,c,404,load,view | +a>b +b>c
          | from,to,is_active,match_probability,archived_at / a,b,true,0.97, | +a>b
          where status!=blocked | from,to,status / a,b,blocked / b,c,pending | +b>c
          | from,to,valid_to / a,b,2020-01-01 / b,c,2021-01-01 | +a>b +b>c
          | id_l,id_r / 1,2 / 2,3 / 10,9 | +1>2 +2>3 +10>9
          | from,to / NA,ZA / NA,null | +NA>ZA +NA>null
          | from,to / 1.5,1e5 / 10.0.0.1,+4917012345 | +1.5>1e5 +10.0.0.1>+4917012345
          assume whole-ids | from,to / 1,2.0 / "1,234",3 | +1>2 +1234>3
          | from,to / #a,b / #c,d | +#a>b +#c>d
          | 1 2 / #2 3 / 3 4 | +1>2 +3>4
          assume comments | from,to / a,b / #b,c | +a>b
          | d,e,5 / i,d,2 / I,J,3 | +d>e +i>d +I>J
          | 1 2 0.5 / 2 3 / 3 1 0.25 | +1>2 +2>3 +3>1
          | ann,bob / cy,di / ed,flo / gil,hal | +ann>bob +cy>di +ed>flo +gil>hal
          fields source=x.id,target=y.id | {'x':{'id':1},'y':{'id':2},'cc':{'id':3}} | +1>2
          fields source=e.0,target=e.1 | {'e':[1,2]} | +1>2
          | from,to,note / a,b / b,c | +a>b +b>c
          """)
  void needsNoFurtherFlag(String flags, String lines, String changes) throws IOException {
    assertThat(ReadResult.changes(text(lines), Flags.of(flags))).isEqualTo(changes);
  }

  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          | from,to,deleted / a,b,0 / b,c,12 | deletion marker & --ignore-columns deleted
          | id,from,to,deleted / 1,a,b,false / 2,b,a,true | another row & edge=NAME & paired-rows
          | from,to,user.deleted / a,b,true | --ignore-columns user.deleted
          | from,to,status / a,b,active / b,c,dormant | --where status=active
          | from,to,type,status / a,b,kin,ok / b,c,kin,declined | --where status=ok
          | from,to,archived_at / a,b, / b,c,2024-01-01 | --where archived_at=
          | {'from':1,'to':2,'enabled':false} | --where 'enabled!=false'
          | {'op':'c','after':{'src':1,'dst':2,'status':'pending'}} | --ignore-columns status
          | {'from':1,'to':2,'x':'I'} / {'from':1,'to':2,'x':'D'} | --fields op=x
          | op,from,to / 1,a,b / 0,a,b | unknown op '0'
          | Op,id,from,to / U,7,a,b | edge=NAME & fixed-ends
          parallel-edges | Op,from,to / U,a,b | edge=NAME
          | op,from,to / +U,a,b / -U,a,b | sort the old rows first
          | 1,2,x / 1,2,blocked | column 3 & --columns source,target,_
          | from,to / ann,NA / bob,NA | --ignore-ids NA & --keep-ids NA
          | {'from':1,'to':NaN} | --keep-ids NaN
          | from,to / 1,2.0 | --assume whole-ids & --keep-ids '*'
          | from,to / a,1.23457E+11 | the id '1.23457E+11' looks like a number that an export has rounded
          | user,item / 1,2 / 2,3 | --id-spaces & one-id-space
          | from,to / a,b / #b,c | --assume comments & --keep-ids
          | #a,#b / c,#a / c,d | --assume comments
          where v>1 | from,to,v / a,b,high | --where 'v!=high'
          where role=core | from,to,role / a,b,Core | case or spaces & --where 'role!="Core"'
          where scor>1 | {'from':1,'to':2,'score':2} | 'scor' & check its name
          fields op=acton | {'from':1,'to':2,'action':'add'} | 'acton' & check its name
          | 0,1,0 / 1,0,1 / 0,1,0 | adjacency matrix
          | 0 2.5 3 / 2.5 0 1 / 3 1 0 | adjacency matrix
          | A B C / A 1 5 2 / B 5 1 2 / C 2 2 1 | adjacency matrix
          | 1,2,3 / 2,1 / 3,1,2 | adjacency list
          | Desde,Hasta / Norte,Sur / Sur,Este / Este,Norte | --fields source=Desde,target=Hasta
          | a b / Dear reader, / this is no / list at all / of any edges / c d / e f / g h | no list of edges
          | a,a,1 / b,b,1 | self-loop
          | {'a':1,'b':2,'period':{'from':3,'to':4}} | no source and target
          | {'delete':{'src':1,'dst':2}} | no source and target
          | {'a':1,'b':2,'links':[]} | no source and target
          fields source=x.a,target=x.b | {'x':{'a':1,'b':2},'y':{'a':2,'b':3}} | source=*.a,target=*.b
          fields target=after.to.* | {'op':'c','after':{'from':1,'to':[2]}} | not read in change capture
          """)
  void stopsBeforeTheFirstChange(String flags, String lines, String words) {
    ReadResult read = new ReadResult();
    InputStream in = new ByteArrayInputStream(text(lines).getBytes(UTF_8));
    assertThatThrownBy(() -> read.all(Inputs.open("in", in, null, Flags.of(flags))))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(words.split(" & ", -1));
    assertThat(read.changes).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"b,c,blocked", "b,undefined,ok", "b,1.2E18,ok", "#b,c,ok"})
  void pastTheFirstRowsOrOnATopicAmbiguousInputRejectsItsRecord(String row) throws IOException {
    ReadResult file =
        ReadResult.of("from,to,status\n" + "a,b,ok\n".repeat(1000) + row + "\nc,d,ok\n");
    assertThat(file.changes).hasSize(1001).endsWith("+c>d");
    assertThat(file.rejections).singleElement().asString().startsWith("in:1002 ");
    ReadResult topic = ReadResult.values(Flags.of(null), 0, List.of(row.replace(",ok", ""), "c,d"));
    assertThat(topic.changes).containsExactly("+c>d");
    assertThat(topic.rejections).hasSize(1);
  }

  @Test
  void aPresentLinkAfterAnyNumberOfPastOnesStopsTheRun() {
    String past = "from,to,until\n" + "a,b,2020-01-01\n".repeat(2000);
    ReadResult.assertRefused(past + "b,c,\n", Flags.of(null), "in:2002", "--where until=");
    assertThat(
            ReadResult.values(Flags.of(null), 0, List.of(text("{'from':1,'to':2,'until':5}")))
                .rejections)
        .hasSize(1);
  }

  @Test
  void aLastRowThatWasCutOffIsRejected() throws IOException {
    ReadResult read = ReadResult.of("from,to,note\na,bob,x\na,bo");
    assertThat(read.changes).containsExactly("+a>bob");
    assertThat(read.rejections).singleElement().asString().contains("cut off");
  }

  private static String text(String lines) {
    return lines.replace(" / ", "\n").replace('\'', '"') + "\n";
  }
}
