package dev.linchpin.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.testkit.Flags;
import dev.linchpin.formats.testkit.ReadResult;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Captured changes that their own values do not tie to an edge. Records are parted by slashes, and
 * a key comes before an arrow. {@code c(row)}, {@code u(row)} and {@code d(row)} are PostgreSQL's,
 * with no row before an update; {@code v(row)} is a flattened row with its schema.
 */
class CaptureKeysTest {
  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          fields edge=@key | 7 > {id:7,src:1,dst:2} / 7 > null | +1>2#7 -#7
          fields edge=@key | 7 > v(id:7,src:1,dst:2) / 7 > v() | +1>2#7 -#7
          fields edge=id | {id:7} > {id:7,src:1,dst:2} / {id:7} > null | +1>2#7 -#7
          fields edge=id | {id:7} > {id:7,src:1,dst:2} / {id:7} > tombstone | +1>2#7 -#7
          fields edge=id | v(id:7) > v() | -#7
          | {dst:2,src:1} > {src:1,dst:2,n:3} / {dst:2,src:1} > null | +1>2 -1>2
          | {src:1,dst:2} > {src:1,dst:2,__op:'c'} / {src:1,dst:2} > tombstone | +1>2 -1>2
          fields edge=id | {id:7} > {id:7,src:1,dst:2,graph:'g',__op:'c'} / {id:7} > null | +1>2#7/g -#7/g
          fields edge=@key | 7 > d(id:7,graph:'g') / 7 > tombstone | -#7/g
          | {id:7} > d(id:7,src:1,dst:2) / {id:7} > tombstone / {id:7} > null | -1>2
          | {id:7} > {id:7,src:1,dst:2,__deleted:'true'} / {id:7} > tombstone | -1>2
          | {id:7} > {id:7,op:'add',src:1,dst:2} / {id:7} > tombstone | +1>2
          | 7 > {src:1,dst:2} / 7 > tombstone / 7 > 3,4 / {id:7} > tombstone | +1>2 +3>4
          assume harmless-nulls | {id:7} > v(id:7,src:1,dst:2) / {id:7} > v() / {id:7} > tombstone | +1>2
          | {src:1,dst:2} > {src:1,dst:2,n:3,__op:'u'} | +1>2
          where n=1 | {src:1,dst:2} > u(src:1,dst:2,n:1) / {src:1,dst:2} > u(src:1,dst:2,n:2) | +1>2 -1>2
          | 7 > {src:1,dst:2,__op:'c'} / 7 > {src:1,dst:2,__op:'u'} | +1>2 +1>2
          | {src:1} > {src:1,dst:2} / {src:1} > {src:1,dst:3} | +1>2 +1>3
          assume fixed-ends | 7 > {src:1,dst:2,__op:'u'} / 7 > u(src:1,dst:2) | +1>2 +1>2
          | {src:0,dst:2} > d(src:0,dst:2) | -0>2
          | {n:7} > d(n:7,src:0,dst:2) | -0>2
          fields edge=id | {id:0} > d(id:0) | -#0
          where s=ok | {src:1,dst:2} > c(src:1,dst:2,s:'ok') / {src:1,dst:2} > d(src:1,dst:2,s:'new') | +1>2 -1>2
          where s=ok | {src:1,dst:2} > c(src:1,dst:2,s:'new') / {src:1,dst:2} > d(src:1,dst:2,s:'new') | ``
          fields edge=id | {id:7} > c(id:7,src:1,dst:2,graph:'g') / {id:7} > u(id:7,src:1,dst:2,graph:'h') / {id:7} > d(id:7,graph:null) | +1>2#7/g -#7/g +1>2#7/h -#7/h
          fields edge=id | {id:7,graph:'g'} > u(id:7,src:1,dst:2,graph:'g') | +1>2#7/g
          fields edge=id; assume fixed-graph | {id:7} > u(id:7,src:1,dst:2,graph:'g') | +1>2#7/g
          where n=1 | 1 > {src:1,dst:2,n:2,__op:'c'} / 2 > {src:2,dst:1,n:1,__op:'c'} / 1 > {src:1,dst:2,n:2,__op:'u'} | +2>1
          assume paired-rows | 1 > c(src:1,dst:2) / 2 > c(src:2,dst:1) | +1>2 +2>1
          """)
  void aTopicIsReadByItsKeys(String flags, String records, String changes) throws IOException {
    assertThat(topic(records, Flags.of(flags)).clean()).isEqualTo(changes);
  }

  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          | {id:7} > {id:7,src:1,dst:2} / {id:7} > null | lacks the ends & edge=@key & harmless-nulls
          | {id:7} > {id:7,src:1,dst:2} / {id:7} > tombstone | lacks the ends
          | 7 > v(id:7,src:1,dst:2) / 7 > tombstone | lacks the ends
          fields edge=name | {id:7} > {id:7,name:'n',src:1,dst:2} / {id:7} > null | lacks the edge id
          fields edge=id; where __table=t | {id:7} > null | tells its table
          parallel-edges | {src:1,dst:2} > null | --parallel-edges
          fields edge=@key | 7 > {src:1,dst:2,graph:'g'} / 7 > tombstone | which graph
          | {id:7} > {id:7,src:1,dst:2,__op:'c'} / {id:7} > {id:7,src:1,dst:3,__op:'u'} | edge=@key & fixed-ends
          | {id:7} > {id:7,src:1,dst:3,__op:'u'} | fixed-ends
          | {id:7} > {id:7,src:1,dst:2} / {id:7} > {id:7,src:1,dst:3} | fixed-ends
          | 7 > {src:1,dst:2,__deleted:'false'} / 7 > {src:1,dst:3,__deleted:'false'} | fixed-ends
          where s=ok | 7 > v(src:1,dst:2,s:'ok') / 7 > v(src:1,dst:2,s:'no') | no longer makes its link
          parallel-edges | {src:1,dst:2} > {src:1,dst:2,__op:'u'} | edge=@key
          | {src:1} > d(src:1,dst:0) | 'dst' & edge=@key & full-deletes
          where s=ok | {src:7} > d(src:7,dst:1,s:'new') | fails --where
          | {id:7} > d(id:7,src:0,dst:0) | lacks the ends & full-deletes
          | {src:1,dst:2} > d(src:1,dst:2,graph:null) | null for 'graph'
          where s=ok | {src:1,dst:2} > d(src:1,dst:2,s:'new') | fails --where
          fields edge=id | {id:7} > u(id:7,src:1,dst:2,graph:'g') | fixed-graph
          fields edge=id | {id:7} > v(id:7,src:1,dst:2,graph:'g') / {id:7} > v(id:7,src:1,dst:2,graph:'h') | fixed-graph
          | 1 > c(src:1,dst:2) / 2 > c(src:2,dst:1) | edge=@key or --directed & paired-rows
          | {src:1,dst:2} > {src:1,dst:2} / {src:2,dst:1} > {src:2,dst:1} / {src:1,dst:2} > null | paired-rows
          """)
  void aTopicStops(String flags, String records, String words) {
    assertThatThrownBy(() -> topic(records, Flags.of(flags)))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("here: ")
        .hasMessageContainingAll(words.split(" & ", -1));
  }

  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          | null / c(src:1,dst:2) / d(src:1,dst:2) / c(src:3,dst:4) / null | +1>2 -1>2 +3>4
          | {id:7,src:1,dst:2,__op:'c'} / {id:7,src:1,dst:2,__op:'u'} | +1>2 +1>2
          | {src:1,dst:2,n:1,__op:'c'} / {src:1,dst:2,n:2,__op:'u'} | +1>2 +1>2
          | c(src:1,dst:0) / d(src:1,dst:0) | +1>0 -1>0
          | d(id:7,src:1,dst:0) | -1>0
          assume full-deletes | d(src:1,dst:0) | -1>0
          fields edge=id | c(id:0,src:1,dst:2) / d(id:0) | +1>2#0 -#0
          | c(src:1,dst:2) / c(src:2,dst:1) / d(src:1,dst:2) | +1>2 +2>1
          | c(src:1,dst:2) / c(src:2,dst:1) / d(src:1,dst:2) / d(src:2,dst:1) | +1>2 +2>1 -1>2 -2>1
          | c(src:1,dst:2) / c(src:2,dst:1) / d(src:1,dst:2) / c(src:1,dst:2) / d(src:2,dst:1) | +1>2 +2>1 +1>2
          fields edge=id | c(id:7,src:1,dst:2,graph:'g') / c(id:7,src:1,dst:2,graph:'h') / u(id:7,src:1,dst:3,graph:'g') | +1>2#7/g +1>2#7/h +1>3#7/g
          | c(src:1,dst:null) / {op:'u',before:{src:1,dst:null},after:{src:1,dst:2}} / {op:'u',before:{src:1,dst:2},after:{src:1,dst:null}} / d(src:1,dst:null) | +1>2 -1>2
          fields edge=id | u(id:7,src:1,dst:null) | -#7
          """)
  void aFileIsReadByItsEarlierRows(String flags, String records, String changes)
      throws IOException {
    assertThat(ReadResult.changes(file(records), Flags.of(flags))).isEqualTo(changes);
  }

  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          | v(id:7,src:1,dst:2) / v() | in:2 & has no key & harmless-nulls
          fields edge=id | {id:7,src:1,dst:2} / null | in:2 & delete.tombstone.handling.mode
          | {id:7,src:1,dst:2,__op:'c'} / {id:7,src:1,dst:3,__op:'u'} | edge=NAME & fixed-ends
          | {row_id:7,src:1,dst:2,__op:'c'} / {row_id:8,src:1,dst:3,__op:'c'} / {row_id:7,src:1,dst:3,__op:'u'} | in:3
          | c(src:1,dst:2) / d(src:1,dst:0) | full-deletes
          ignore-ids '' | c(src:1,dst:2) / d(src:1,dst:null) | null for 'dst'
          fields edge=id | c(id:7,src:1,dst:2) / d(id:0) | full-deletes
          fields edge=id | d(id:7,graph:null) | null for 'graph'
          fields edge=id | c(id:7,src:1,dst:2,graph:'g') / u(id:7,src:1,dst:2,graph:'h') | fixed-graph
          """)
  void aFileStops(String flags, String records, String words) {
    ReadResult.assertRefused(file(records), Flags.of(flags), words.split(" & ", -1));
  }

  /** Runs are parted by two slashes, and those whose records have keys read a topic. */
  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          | c(src:1,dst:2) / c(src:2,dst:1) // d(src:1,dst:2) | paired-rows
          | c(src:1,dst:2) // c(src:2,dst:1) / d(src:2,dst:1) | paired-rows
          | {src:1,dst:2} > {src:1,dst:2} // {src:2,dst:1} > {src:2,dst:1} / {src:2,dst:1} > null | paired-rows
          | c(src:1,dst:2) / c(src:2,dst:1) / d(src:1,dst:2) // d(src:2,dst:1) |
          | c(src:1,dst:2) // d(src:1,dst:2) // c(src:2,dst:1) // d(src:2,dst:1) |
          assume paired-rows | c(src:1,dst:2) / c(src:2,dst:1) // d(src:1,dst:2) |
          | {src:7} > c(src:7,dst:5) / {src:7} > d(src:7,dst:1) | '1' for 'dst'
          | c(src:7,dst:5) // d(src:7,dst:1) | no such row has been read
          | c(id:7,src:3,dst:5) // d(id:7,src:0,dst:1) | full-deletes
          | c(id:7,src:3,dst:5) // d(id:7,src:null,dst:1) | full-deletes
          | c(id:7,src:3,dst:5) // d(id:7,src:1,dst:1) | full-deletes
          | c(id:7,src:3,dst:5) / d(id:7,src:1,dst:2) | full-deletes
          | {src:1,dst:2} > c(src:1,dst:2,graph:'g') // {src:1,dst:2} > d(src:1,dst:2,graph:'main') | 'graph'
          fields edge=id | c(id:7,src:1,dst:2,graph:'g') // d(id:7,src:0,dst:0,graph:'main') | 'graph'
          fields edge=n | c(id:7,n:'c1',src:1,dst:2) // d(id:7,n:'none',src:0,dst:0) | 'n'
          directed | {src:7} > c(src:7,dst:5) // {src:7} > d(src:7,dst:5) |
          | {src:7} > c(src:7,dst:5) // {src:7} > d(src:7,dst:5) |
          | c(id:7,src:null,dst:5) // d(id:7,src:null,dst:5) |
          fields edge=id | c(id:7,src:1,dst:2,graph:'g') // d(id:7,src:0,dst:0,graph:'g') |
          | d(id:7,src:1,dst:2,graph:'g') |
          | {src:1,dst:2} > d(src:1,dst:2) |
          | d(src:1,dst:2) / d(src:3,dst:4) |
          fields edge=id | d(id:7,src:0,dst:0) |
          assume full-deletes | {src:7} > d(src:7,dst:1) |
          """)
  void theJobStopsWhereTheRowsOfAllRunsSaySo(String flags, String runs, String words)
      throws IOException {
    ReadResult read = new ReadResult();
    for (String run : runs.split(" // ", -1)) {
      if (run.contains(" > ")) {
        read.records(Flags.of(flags), ChangeColumns.NO_TIME, records(run));
      } else {
        read.all(
            Inputs.open(
                "in", new ByteArrayInputStream(file(run).getBytes(UTF_8)), null, Flags.of(flags)));
      }
    }
    assertThat(read.rejections).isEmpty();
    assertThat(read.stops).hasSize(words == null ? 0 : 1).allMatch(stop -> stop.contains(words));
  }

  @Test
  void anUpdateWhoseOldEndsAreBothNullIsRejected() throws IOException {
    String records = "c(src:1,dst:2) / {op:'u',before:{src:null,dst:null},after:{src:1,dst:3}}";
    assertThat(ReadResult.of(file(records)).rejections)
        .singleElement()
        .asString()
        .contains("the ends");
  }

  @Test
  void aFileAmongOthersCannotKnowBothDirections() {
    ReadResult.assertRefused(
        file("c(src:1,dst:2) / c(src:2,dst:1)"), Flags.of(null).withManyFiles(true), "paired-rows");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {id:7} > c(id:7,src:1,dst:2) | `` | 1
          {id:7} > {id:7,src:1,dst:2} | -#7 | 0
          """)
  void aTombstoneThatComesFirstIsReadByASampleOfTheTopic(String sample, String changes, int skipped)
      throws IOException {
    RecordParser parser = new RecordParser("topic", Flags.of("fields edge=id"), null);
    parser.sampleBy(() -> records(sample));
    assertThat(read(parser, "{id:7} > tombstone").clean()).isEqualTo(changes);
    assertThat(parser.takeSkippedTombstones()).isEqualTo(skipped);
  }

  @Test
  void aDecimalInAKeyIsTheIdThatItIsInTheRow() throws IOException {
    String schema =
        "{fields:[{field:'id',name:'org.apache.kafka.connect.data.Decimal',parameters:{scale:'0'}}]}";
    String delete = "{schema:%s,payload:{id:'Cg=='}} > null".formatted(schema);
    assertThat(topic(delete, Flags.of("fields edge=id")).clean()).isEqualTo("-#10");
  }

  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          | {id:7} > v(id:7,src:1,dst:2) | fixed-ends
          where n=1 | {src:1,dst:2} > v(src:1,dst:2,n:2) | fixed-ends
          fields edge=id | {id:7} > v(id:7,src:1,dst:2,graph:'g') | fixed-graph
          | {src:1,dst:2} > v(src:1,dst:2) |
          | {id:7} > {id:7,src:1,dst:2,__op:'c'} |
          | {src:1} > {src:1,dst:2} |
          fields edge=id | {id:7} > v(id:7,src:1,dst:2) |
          assume fixed-ends | {id:7} > v(id:7,src:1,dst:2) |
          """)
  void afterARestartARowWithNoOpStopsIfItMayReplaceAnEdge(String flags, String records, String word)
      throws IOException {
    RecordParser resumed = new RecordParser("topic", Flags.of(flags), null);
    resumed.resume();
    if (word == null) {
      assertThat(read(resumed, records).clean()).startsWith("+1>2");
    } else {
      assertThatThrownBy(() -> read(resumed, records)).hasMessageContaining("--assume " + word);
    }
  }

  private static ReadResult topic(String records, ReadOptions options) throws IOException {
    return read(new RecordParser("topic", options, null), records);
  }

  private static ReadResult read(RecordParser parser, String records) throws IOException {
    ReadResult read = new ReadResult();
    for (TopicRecord record : records(records)) {
      parser.parse(record, ChangeColumns.NO_TIME, () -> "here", read);
    }
    return read;
  }

  private static List<TopicRecord> records(String records) {
    return Stream.of(records.split(" / ", -1))
        .map(record -> record.split(" > ", -1))
        .map(
            pair ->
                ReadResult.record(
                    json(pair[0]), pair[1].equals("tombstone") ? null : json(pair[1])))
        .toList();
  }

  private static String file(String records) {
    return Stream.of(records.split(" / ", -1))
        .map(CaptureKeysTest::json)
        .collect(Collectors.joining("\n"));
  }

  private static String json(String record) {
    String source = "source:{connector:'postgresql'}";
    return record
        .replaceFirst("^([cu])\\((.*)\\)", "{op:'$1',before:null,after:{$2}," + source + "}")
        .replaceFirst("^d\\((.*)\\)", "{op:'d',before:{$1},after:null," + source + "}")
        .replaceFirst("^v\\((.*)\\)", "{schema:{name:'app.links.Value'},payload:{$1}}")
        .replace("payload:{}", "payload:null")
        .replaceAll("(\\w+):", "'$1':")
        .replace('\'', '"');
  }
}
