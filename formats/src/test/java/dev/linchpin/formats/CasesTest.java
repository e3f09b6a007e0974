package dev.linchpin.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.testkit.AppliedGraphs;
import dev.linchpin.formats.testkit.Flags;
import dev.linchpin.formats.testkit.ReadResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small inputs, each made after a kind of file that people have, and what each must give. */
class CasesTest {
  private static final Path CASES = Path.of("src/test/resources/cases");

  /** The graph is given as vertices/edges/components and a forest. */
  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          relation-in-middle.sif | columns source,_,target | 7/4/3 geneA-geneB geneB-geneC geneD-geneE geneF-geneG
          time-first.dat | columns _,source,target | 5/4/2 501-502 501-503 504-505
          code-and-number-first.dat | columns _,_,source,_,target | 4/4/1 AAA-BBB AAA-CCC CCC-DDD
          start-end-steps.csv | fields source=account_id,target=counterparty,until=_ | 4/4/1 101-102 101-103 103-104
          nodes-and-edges | | 3/2/1 a-b b-c
          node-link.json | | 2/1/1 a-b
          topology.gml | | 2/1/1 0-1
          topology.graphml | | 2/1/1 a-b
          tail-head.csv | | 3/2/1 1-2 2-3
          tail-head.csv | directed; fields source=tail,target=head | 3/2/1 1-2 2-3
          two-id-spaces.csv | id-spaces l,r | 6/3/3 l:1-r:2 l:2-r:3 l:3-r:1
          dataset-plus-id.csv | fields source=source_dataset_l+unique_id_l,target=source_dataset_r+unique_id_r | 6/3/3 crm:1-shop:2 crm:2-shop:3 crm:7-shop:7
          placeholder-kinds.csv | ignore-ids undefined,[object Object],00000000-0000-0000-0000-000000000000 | 6/0/6
          scores.csv | where match_probability>=0.9 | 4/2/2 r1-r2 r3-r4
          switch-open.csv | where state=closed | 4/2/2 b1-b2 b3-b4
          line-status.csv | where status=connected | 2/1/1 b1-b2
          line-status.csv | where status=offline | 2/1/1 b3-b4
          soft-deleted.csv | | 2/1/1 ann-bob
          soft-deleted.csv | where deleted_at= | 2/1/1 ann-bob
          debezium-soft-delete.jsonl | | 4/1/3 8-9
          debezium-soft-delete.jsonl | where deleted_at= | 4/1/3 8-9
          back-to-back-newest-first.csv | timed | 2/1/1 a-b
          two-circuits.csv | fields edge=circuit | 2/1/1 north-south
          two-kinds.csv | fields edge=source+target+kind | 2/1/1 ann-bob
          debezium-key-only.jsonl | fields edge=id | 4/1/3 20-40
          debezium-flattened-update.jsonl | fields edge=id | 3/1/2 1-3
          debezium-both-rows.jsonl | | 2/1/1 1-2
          debezium-both-rows.jsonl | directed | 2/1/1 1-2
          debezium-own-time.jsonl | fields time=updated_at; timed | 2/1/1 1-2
          debezium-graph-outside-key.jsonl | fields edge=user_id+friend_id | 2/0/2
          debezium-end-outside-key.jsonl | fields source=id,target=manager_id,edge=id | 2/0/2
          maxwell-update.jsonl | | 3/1/2 a-c
          maxwell-update.jsonl | fields source=data.src,target=data.dst | 3/1/2 a-c
          canal-batch.jsonl | | 4/3/1 a-b b-c c-d
          canal-batch.jsonl | fields source=data.0.src,target=data.0.dst | 4/3/1 a-b b-c c-d
          ../../../../../examples/friendships.jsonl | fields edge=id; where status=accepted | 4/2/2 ana-ben cy-dana
          ../../../../../examples/circuits.csv | fields edge=circuit | 3/3/1 east-north east-south
          from-bus.csv | | 3/2/1 1-2 2-3
          bus0.csv | | 3/2/1 1-2 2-3
          u-v.csv | | 3/2/1 1-2 2-3
          anonymous.csv | ignore-ids '' | 3/1/2 an1-u1
          padded.gz | | 3/2/1 a-b b-c
          long-window.zst | | 3/2/1 a-b b-c
          time-of-day.csv | | 3/2/1 acc1-acc2 acc2-acc3
          percent.csv | separator % | 4/2/2 1-2 3-4
          soft-deleted.csv | fields until=_ | 3/2/1 ann-bob bob-cy
          soft-delete-fivetran.csv | | 2/1/1 a-b
          soft-delete-fivetran.csv | ignore-columns _fivetran_deleted | 3/2/1 a-b b-c
          soft-delete-airbyte.csv | | 2/1/1 a-b
          flink-changelog.csv | | 4/1/3 b-d
          goldengate.jsonl | | 4/1/3 b-d
          delta-change-feed.csv | | 5/2/3 a-b c-e
          dms-kafka.jsonl | | 3/1/2 a-b
          dms-kafka.jsonl | fields source=data.source,target=data.target | 3/1/2 a-b
          sqlserver-cdc.csv | | 3/1/2 a-b
          op-column-prefixed.jsonl | | 3/1/2 a-b
          dms-no-header.csv | | 4/2/2 a-b c-d
          debezium-null-end.jsonl | | 3/1/2 2-3
          maxwell-no-nulls.jsonl | | 2/0/2
          maxwell-no-nulls.jsonl | where deleted_at= | 2/0/2
          byop | | 2/1/1 a-b
          csv-partitions | fields graph=tenant | 2/1/1 1-2; 2/1/1 2-3
          csv-partitions | where tenant=south | 2/1/1 2-3
          far-timestamp.csv | where valid_to= | 2/1/1 a-b
          far-timestamp.csv | where valid_to=9999-12-31 | 2/1/1 a-b
          hashtags.csv | | 5/4/1 #java-#rust #java-bob #rust-ann bob-cy
          node-link-keys.json | | 3/2/1 10-20 20-30
          nested-links-empty.jsonl | | 3/2/1 a-b b-c
          apoc-export.csv | | 3/1/2 0-1
          apoc-export.jsonl | | 3/1/2 0-1
          python-nan.jsonl | | 4/3/1 a-b b-c c-d
          spark-backslash.csv | | 5/4/1 a-b b-c c-d d-e
          gtfs.zip | fields source=from_stop_id,target=to_stop_id | 3/2/1 S1-S2 S2-S3
          """)
  void givesThisGraph(String file, String flags, String graph) throws IOException {
    ReadOptions options = Flags.of(flags);
    ReadResult read = read(file, options);
    assertThat(read.rejections).isEmpty();
    assertThat(AppliedGraphs.graph(read, options, Long.MAX_VALUE)).isEqualTo(graph);
  }

  /** The run stops before its first change, and each flag of its message gives that graph. */
  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          status.csv | | where status=accepted | 2/1/1 a-b | ignore-columns status | 6/3/3 a-b c-d e-f
          line-status.csv | | where status=connected | 2/1/1 b1-b2 | ignore-columns status | 6/5/1 b1-b2 b2-b3 b3-b4 b4-b5 b5-b6
          status-zero.csv | | where status=1 | 4/2/2 b1-b2 b3-b4 | ignore-columns status | 4/3/1 b1-b2 b2-b3 b3-b4
          switch-open.csv | | where state=open | 2/1/1 b2-b3 | ignore-columns state | 4/3/1 b1-b2 b2-b3 b3-b4
          in-service.csv | | where in_service=True | 2/1/1 b1-b2 | ignore-columns in_service | 3/2/1 b1-b2 b2-b3
          non-matches.csv | | where label=1 | 4/2/2 a1-b1 a2-b2 | ignore-columns label | 4/3/1 a1-b1 a1-b2 a2-b2
          scores.csv | | where match_probability>=0.5 | 4/2/2 r1-r2 r3-r4 | ignore-columns match_probability | 4/3/1 r1-r2 r2-r3 r3-r4
          ended-interval.csv | | where valid_to= | 2/1/1 b-c | fields until=_ | 3/2/1 a-b b-c
          placeholder-ids.csv | | ignore-ids undefined | 3/1/2 ann-cy | keep-ids undefined | 4/3/1 ann-cy ann-undefined bob-undefined
          spark-exponent-ids.csv | | | | keep-ids * | 3/2/1 1.2E18-x 1.2E18-y
          two-id-spaces.csv | | id-spaces left,right | 6/3/3 left:1-right:2 left:2-right:3 left:3-right:1 | assume one-id-space | 3/3/1 1-2 1-3
          tail-head.csv | directed | fields source=tail,target=head | 3/2/1 1-2 2-3 | fields source=head,target=tail | 3/2/1 1-2 2-3
          multi-ids.graphml | fields edge=id | fields edge=source+target+id | 4/4/1 a-b a-c a-d | |
          parallel-weights.csv | parallel-edges; weighted | | | assume latest-weight | 3/3/1 a-c b-c
          pipes.geojson | | fields source=features.*.properties.from_node,target=features.*.properties.to_node | 4/3/1 a-b b-c c-d | |
          pipes.geojson | fields source=features.0.properties.from_node,target=features.0.properties.to_node | fields source=features.*.properties.from_node,target=features.*.properties.to_node | 4/3/1 a-b b-c c-d | ignore-columns features | 2/1/1 a-b
          target-list.jsonl | | fields source=source,target=target.* | 4/3/1 a-b a-c b-d | |
          target-list.jsonl | fields target=target.0 | fields source=source,target=target.* | 4/3/1 a-b a-c b-d | ignore-columns target | 3/2/1 a-b b-d
          keyed-by-id.json | | fields source=*.source,target=*.target | 4/3/1 a-b b-c c-d | |
          keyed-by-id.json | fields source=100.source,target=100.target | fields source=*.source,target=*.target | 4/3/1 a-b b-c c-d | ignore-columns * | 2/1/1 a-b
          header-spanish.csv | | fields source=desde,target=hasta | 3/3/1 Mercado-Plaza Norte Mercado-Puerto Viejo | |
          side-records.jsonl | | | | assume harmless-truncates | 2/1/1 ann-bob
          """)
  void stopsWithTheFlagsToPaste(
      String file, String flags, String remedy, String mended, String asItIs, String unmended)
      throws IOException {
    ReadResult read = new ReadResult();
    String message =
        catchThrowableOfType(
                InputException.class,
                () -> read.all(Inputs.open(CASES.resolve(file), Flags.of(flags))))
            .getMessage();
    assertThat(read.changes).isEmpty();
    for (String[] way : new String[][] {{remedy, mended}, {asItIs, unmended}}) {
      if (way[0] != null) {
        assertThat(message.replace("'", "")).contains("--" + way[0]);
        givesThisGraph(file, flags == null ? way[0] : way[0] + "; " + flags, way[1]);
      }
    }
  }

  @Test
  void aFlattenedDeleteRemovesItsKeysEdgeOrStops() throws IOException {
    List<TopicRecord> records =
        Files.readAllLines(CASES.resolve("flattened-default.jsonl")).stream()
            .map(line -> ReadResult.record("{\"id\":1}", line))
            .toList();
    ReadOptions keyed = Flags.of("fields edge=@key");
    assertThat(
            AppliedGraphs.graph(new ReadResult().records(keyed, 0, records), keyed, Long.MAX_VALUE))
        .isEqualTo("2/0/2");
    assertThatThrownBy(() -> new ReadResult().records(Flags.of(null), 0, records))
        .hasMessageContaining("edge=@key");
  }

  @Test
  void aRejectionHasNoColumnThatIsNotRead() throws IOException {
    assertThat(read("leak.jsonl", Flags.of(null)).excerpts)
        .singleElement()
        .asString()
        .contains("bob")
        .doesNotContain("token", "example.org");
  }

  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          start-end-steps.csv | | self-loop & --fields
          relation-in-middle.sif | | --columns source,_,target
          time-first.dat | | --columns _,source,target
          code-and-number-first.dat | | --columns _,_,source,_,target
          matpower.m | | line 4 is code
          dataset-plus-id.csv | | --fields source=source_dataset_l+unique_id_l,target=source_dataset_r+unique_id_r
          debezium-numeric.jsonl | | decimal.handling.mode
          debezium-date.jsonl | fields time=since; timed | --time-unit d
          debezium-flattened-update.jsonl | | old edge may stay & edge=NAME
          debezium-end-outside-key.jsonl | fields source=id,target=manager_id | 'manager_id' & default & edge=NAME
          debezium-key-only.jsonl | | lacks the ends & edge=NAME
          debezium-graph-outside-key.jsonl | | lacks the graph
          percent.csv | | --separator
          matrix.csv | | adjacency matrix & --columns
          epanet.inp | | no list of edges & --columns
          parallel-weights.csv | parallel-edges; weighted | --fields edge=NAME
          side-records.jsonl | | side-records.jsonl:6 & truncated
          gtfs.zip | fields source=a,target=b | agency.txt & --fields
          placeholder-kinds.csv | | --ignore-ids 'undefined,[object Object],00000000-0000-0000-0000-000000000000'
          """)
  void isRefusedWithTheWayOut(String file, String flags, String words) {
    assertThatThrownBy(() -> read(file, Flags.of(flags)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(words.split(" & ", -1));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          anonymous.csv | +an1>u1 | 1 | --ignore-ids '' the other end is a lone vertex
          debezium-mongodb-and-placeholder.jsonl | +1>2 | 1 | placeholder
          """)
  void rejectsSomeRecords(String file, String changes, int count, String reason)
      throws IOException {
    ReadResult read = read(file, Flags.of(null));
    assertThat(String.join(" ", read.changes)).isEqualTo(changes);
    assertThat(read.rejections).hasSize(count).allMatch(rejection -> rejection.contains(reason));
  }

  @Test
  void aLinkHoldsUntilItsLastSpanEnds() throws IOException {
    ReadOptions timed = Flags.of("timed");
    ReadResult read = read("overlapping-validity.csv", timed);
    long tenth = Instant.parse("2024-01-10T00:00:00Z").toEpochMilli();
    assertThat(AppliedGraphs.graph(read, timed, tenth)).isEqualTo("4/2/2 a-b x-y");
    assertThat(AppliedGraphs.graph(read, timed, tenth + 1)).isEqualTo("4/1/3 x-y");
  }

  @Test
  void aSchemaExplainsDecimalsAndDates() throws IOException {
    String decimal =
        "{'field':'%s','name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'%d'}}";
    String numeric =
        String.join(
            ",",
            decimal.formatted("src", 0),
            decimal.formatted("dst", 0),
            decimal.formatted("weight", 2));
    assertThat(ReadResult.changes(withSchema("debezium-numeric.jsonl", numeric), Flags.of(null)))
        .isEqualTo("+10>20*1.5 +20>30*1.5 -20>30 +20>40*1.5 -10>20");
    // With decimal.format=NUMERIC they are numbers, whose digits would also pass for base64.
    String plain =
        withSchema("debezium-numeric.jsonl", numeric)
            .replace("\"Cg==\"", "12345678901234567890")
            .replace("\"AJY=\"", "1200.00");
    assertThat(ReadResult.changes(plain, Flags.of(null)))
        .startsWith("+12345678901234567890>20*1200");

    String date =
        withSchema("debezium-date.jsonl", "{'name':'io.debezium.time.Date','field':'since'}");
    String expected = "+1>2@" + Instant.parse("2026-01-05T00:00:00Z").toEpochMilli();
    assertThat(ReadResult.changes(date, Flags.of("fields time=since; timed"))).isEqualTo(expected);
    assertThat(
            read("debezium-date.jsonl", Flags.of("fields time=since; timed; time-unit d")).clean())
        .isEqualTo(expected);
  }

  private static String withSchema(String file, String fields) throws IOException {
    String schema =
        "{'type':'struct','fields':[{'fields':[%s],'field':'before'},{'fields':[%s],'field':'after'}]}"
            .formatted(fields, fields)
            .replace('\'', '"');
    return Files.readAllLines(CASES.resolve(file)).stream()
        .map(line -> "{\"schema\":" + schema + ",\"payload\":" + line + "}")
        .collect(Collectors.joining("\n"));
  }

  private static ReadResult read(String name, ReadOptions options) throws IOException {
    ReadResult read = new ReadResult();
    for (Path file : Inputs.list(CASES.resolve(name))) {
      read.all(Inputs.open(file, options));
    }
    return read;
  }
}
