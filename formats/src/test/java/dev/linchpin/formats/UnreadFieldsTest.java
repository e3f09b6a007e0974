package dev.linchpin.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.testkit.Flags;
import dev.linchpin.formats.testkit.ReadResult;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * No rejection, description or failure shows a value that is not read. Here that is {@code hush}.
 */
class UnreadFieldsTest {
  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          | from,to,token,weight / a,b,x,1 / a,c,hush,heavy | {'from':'a','to':'c','weight':'heavy'}
          | from,to,token / a,b,x / a,b,x / a,hush,c,d | ``
          | from,to,token / a,b,x / a,b,'hush | ``
          columns source,_,target | 1,x,2 / 1,hush, | {'source':1,'target':''}
          | {'from':1,'to':2} / {'from':1,'to':null,'token':'hush'} | {'from':1,'to':null}
          | {'from':1,'to':2} / {'token':'hush'} | ``
          | {'from':1,'to':2} / {'from':1,'to':2,'token':hush} | ``
          | {'from':1,'to':2} / {'from':1,'to':{'token':'hush'}} | {'from':1}
          | {'from':'a','to':'b','token':'x'} / {'from':'a','to':'','token':'hush'} | {'from':'a','to':''}
          | {'from':1,'to':2} / {'op':'u','before':null,'after':{'from':1,'to':2,'token':'hush'}} | {'op':'u','after.from':1,'after.to':2}
          | {'from':1,'to':2} / {'op':'c','source':{'connector':'mongodb'},'after':'{~from~:1,~to~:~~,~token~:~hush~}'} | {'op':'c','source.connector':'mongodb','after.from':1,'after.to':''}
          | {'nodes':[{'id':'a'},{'id':true,'token':'hush'}],'links':[{'source':'a','target':'b'}]} | ``
          | graph [ edge [ source 1 target 2 ] edge [ source 1 target 2 weight 'x' token 'hush' ] ] | {'source':'1','target':'2','weight':'x'}
          | <graphml><key id='token'/><graph><edge source='a' target='b'/><edge source='a'><data key='token'>hush</data></edge></graph></graphml> | {'source':'a','target':''}
          """)
  void aRejectionHasOnlyTheFieldsThatAreRead(String flags, String lines, String shown)
      throws IOException {
    ReadResult read = ReadResult.of(text(lines), Flags.of(flags));
    assertThat(read.excerpts).containsExactly(text(shown));
    assertThat(read.rejections + " " + read.descriptions).doesNotContain("hush");
    assertThat(ReadResult.of(text(lines), Flags.of(flags).withWholeRejections(true)).excerpts)
        .singleElement()
        .asString()
        .contains("hush");
  }

  @Test
  void soHasThatOfATopic() {
    List<String> values =
        List.of(text("{'from':1,'to':null,'token':'hush'}"), text("{'token':'hush"), "1,hush,");
    ReadOptions options = ReadResult.columns("source,_,target");
    assertThat(ReadResult.values(options, 0, values).excerpts)
        .containsExactly(text("{'from':1,'to':null}"), "", text("{'source':1,'target':''}"));
    assertThat(ReadResult.values(options.withWholeRejections(true), 0, values).excerpts)
        .isEqualTo(values);
  }

  @Test
  void aRecordThatIsTooLongShowsNothing() throws IOException {
    String line = "a,b," + "hush".repeat(Limits.RECORD_BYTES) + "\n";
    assertThat(ReadResult.of("1,2\n" + line + "3,4\n" + line).excerpts).containsExactly("", "");
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          fields source=x,target=y | 1,2,hush / 2,3,hush / 3,4,hush
          | {'from':1,'to':2,'token':hush}
          | graph [ edge [ source 1 target 2 token my hush ] ]
          | <graphml><graph><edge source='a' target='b' url='?a&hush=1'/></graph></graphml>
          """)
  void aFailureQuotesNone(String flags, String lines) {
    assertThatThrownBy(() -> ReadResult.of(text(lines), Flags.of(flags)))
        .isInstanceOf(InputException.class)
        .hasMessageNotContaining("hush");
  }

  private static String text(String lines) {
    return lines.replace(" / ", "\n").replace('\'', '"').replace("~", "\\\"");
  }
}
