package dev.linchpin.formats;

import static dev.linchpin.formats.testkit.ReadResult.DEFAULTS;
import static dev.linchpin.formats.testkit.ReadResult.TIMED;
import static dev.linchpin.formats.testkit.ReadResult.assertRefused;
import static dev.linchpin.formats.testkit.ReadResult.changes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.formats.reading.ReadFlag;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.row.TimeParser;
import dev.linchpin.formats.testkit.ReadResult;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
  private static final long NOON = Instant.parse("2024-03-15T12:00:00Z").toEpochMilli();

  private static String table(String... times) {
    return Stream.of(times).collect(Collectors.joining("\na;b;", "from;to;time\na;b;", "\n"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1710504000",
        "1710504000.0",
        "1710504000000",
        "1710504000000000",
        "1710504000000000000",
        "1.710504e9",
        "2024-03-15T12:00:00Z",
        "2024-03-15T12:00",
        "2024-03-15T13:00:00+01:00",
        "2024-03-15 12:00:00",
        "2024-03-15 07:00:00.000000-05",
        "2024-03-15 12:00:00 UTC",
        "2024-03-15T17:30:00.000+0530",
        "2024-03-15T13:00+01:00[Europe/Paris]",
        "20240315T120000Z",
        "2024/3/15 12:00",
        "15.03.2024 12:00",
        "3/15/2024 12:00:00 PM",
        "15-Mar-2024 12:00",
        "Fri, 15 Mar 2024 12:00:00 GMT",
        "March 15, 2024 12:00",
        "friday, MARCH 15 2024, 12:00 pm",
        "15. Mar. 2024 12:00",
        "3/15/2024  1:00\u202fPM +01:00",
        "2024.03.15 12:00:00,000",
        "2024-03-15 12:00:00.000000000999",
        "2024-03-15 13:00:00 +0100 UTC",
        "2024-03-15 14:00 GMT+02:00",
        "20240315T130000.000+0100"
      })
  void readsOneMomentInManyForms(String time) throws IOException {
    assertThat(changes(table(time), TIMED)).isEqualTo("+a>b@" + NOON);
  }

  @Test
  void readsFractionsDatesAndGivenForms() throws IOException {
    assertThat(
            changes(table("1.5", "1710504000.25", "1970-01-02", "1970-01-01T00:00:00.1239Z", "-1")))
        .isEqualTo("+a>b@1500 +a>b@1710504000250 +a>b@86400000 +a>b@123 +a>b@-1000");
    assertThat(
            changes(
                table("5"),
                ReadOptions.of(ReadFlag.TIME_UNIT, "ms").withTimes(ReadOptions.Times.REQUIRED)))
        .isEqualTo("+a>b@5");
    assertThat(
            changes(
                table("19700102"),
                ReadOptions.of(ReadFlag.TIME_FORMAT, "yyyyMMdd")
                    .withTimes(ReadOptions.Times.REQUIRED)))
        .isEqualTo("+a>b@86400000");
    assertThat(changes("from,to,date,time\na,b,2024-03-15,12:00\n")).isEqualTo("+a>b@" + NOON);
    assertThat(changes("a b 2024-03-15 12:00:00\n", ReadResult.columns("source,target,time")))
        .isEqualTo("+a>b@" + NOON);
  }

  @Test
  void theOrderOfDayAndMonthIsToldOrRefused() throws IOException {
    assertThat(changes(table("02/01/1970", "13/01/1970"))).startsWith("+a>b@86400000 ");
    assertThat(changes(table("01/02/1970", "01/13/1970"))).startsWith("+a>b@86400000 ");
    assertRefused(table("01/01/1970", "02/01/1970"), TIMED, "in:3", "--time-format");
    assertRefused(table("2.1.1970 10:00:07"), TIMED, "'dd.MM.yyyy HH:mm:ss'");
    assertThat(
            changes(
                table("02/01/1970"),
                ReadOptions.of(ReadFlag.TIME_FORMAT, "dd/MM/yyyy")
                    .withTimes(ReadOptions.Times.REQUIRED)))
        .isEqualTo("+a>b@86400000");
    assertThat(changes(table("02/01/1970"), DEFAULTS.withTimes(ReadOptions.Times.ORDER)))
        .isEqualTo("+a>b");
  }

  @Test
  void aTimeThatOnlyGivesTheOrderMustBeReadableWhereTheOrderMatters() throws IOException {
    ReadOptions ordering = DEFAULTS.withTimes(ReadOptions.Times.ORDER);
    String adds = "source,target,weight,date\na,b,1,20240315\n";
    assertThat(changes(adds, ordering)).isEqualTo("+a>b");
    assertRefused(adds, ordering.withGraph(false, false, true), "--time-format", "--fields time=_");

    String ops = "op,source,target,date\nremove,a,b,02/01/1970\nadd,a,b,01/02/1970\n";
    assertRefused(ops, ordering, "--time-format", "--fields time=_");
    assertThat(
            changes(
                ops, ReadOptions.of(ReadFlag.FIELDS, "time=_").withTimes(ReadOptions.Times.ORDER)))
        .isEqualTo("-a>b +a>b");
  }

  @Property(tries = 75)
  void eachFormGivesTheMomentThatWasWritten(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Instant moment = Instant.ofEpochMilli(random.nextLong(-4 * NOON, 4 * NOON));
    ZoneOffset offset = ZoneOffset.ofTotalSeconds(900 * random.nextInt(-48, 56));
    for (String date : List.of("uuuu-MM-dd'T'", "uuuu/M/d ", "EEE, d MMM uuuu ", "MMMM d, uuuu ")) {
      for (String clock : List.of("HH:mm:ss.SSS", "HH:mm:ss.SSSSSSX", "h:mm:ss,SSS a xxx")) {
        ZoneOffset zone = clock.endsWith("S") || random.nextBoolean() ? ZoneOffset.UTC : offset;
        String text =
            DateTimeFormatter.ofPattern(date + clock, Locale.ENGLISH).format(moment.atZone(zone));
        assertThat(changes(table(text), TIMED)).as(text).isEqualTo("+a>b@" + moment.toEpochMilli());
      }
    }
  }

  @Test
  void anOffsetTellsWhichOfARegionsTwoEqualTimesIsMeant() throws IOException {
    assertThat(changes(table("2024-10-27T02:30+01:00[Europe/Paris]"), TIMED))
        .isEqualTo("+a>b@" + Instant.parse("2024-10-27T01:30:00Z").toEpochMilli());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "9999-12-31",
        "9999-12-31 23:59:59.9999999",
        "9999-12-31T00:00:00+14:00",
        "9999-12-31T23:59:59.999999-12:00",
        "12/31/9999",
        "infinity",
        "Infinity"
      })
  void aFarDateMeansNever(String time) throws IOException {
    assertThat(Long.parseLong(changes(table(time), TIMED).substring("+a>b@".length())))
        .isGreaterThanOrEqualTo(TimeParser.NEVER);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "source,target,time\na,b,45366\nb,c,45400\n",
        "op,source,target,ts\nadd,a,b,45366.5\nremove,a,b,45400\n",
        "source,target,since,until\na,b,45366,2958465\nb,c,45400,0\n",
        "{\"source\":1,\"target\":2,\"time\":45366}\n{\"source\":2,\"target\":3,\"time\":\"45400\"}\n"
      })
  void aSpreadsheetsDaysStopTimeWindowsButGiveTheOrder(String text) throws IOException {
    assertRefused(text, TIMED, "spreadsheet", "--time-unit s");
    assertThat(ReadResult.of(text, DEFAULTS.withTimes(ReadOptions.Times.ORDER)).changes).hasSize(2);
    assertThat(
            ReadResult.of(
                    text,
                    ReadOptions.of(ReadFlag.TIME_UNIT, "s").withTimes(ReadOptions.Times.REQUIRED))
                .changes
                .get(0))
        .contains("@45366");
  }

  @Test
  void countersAreSeconds() throws IOException {
    assertThat(changes(table("0", "1", "2"), TIMED)).isEqualTo("+a>b@0 +a>b@1000 +a>b@2000");
    assertThat(changes(table("0", "43200", "86400"), TIMED)).endsWith("@86400000");
  }

  @Test
  void ambiguousNumbersNameTheirFlag() {
    assertRefused(table("20240315"), TIMED, "--time-format yyyyMMdd", "--time-unit");
    assertRefused("from,to,date\na,b,45366\n", TIMED, "spreadsheet");
    assertRefused(table("50000000000"), TIMED, "--time-unit");
    assertRefused("a,b\n", TIMED, "need a time", "--columns");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-02-30",
        "2024-03-15 25:00",
        "2024-03-15 12:00 EST",
        "1/2/24",
        "15 March",
        "2024-03-15 13:00 PM",
        "2024-03-15T12:00:00.",
        "soon",
        "1e400",
        ""
      })
  void rejectsWhatIsNoTime(String time) throws IOException {
    ReadResult read = ReadResult.of(table("1", time), TIMED);
    assertThat(read.changes).hasSize(1);
    assertThat(read.rejections).singleElement().asString().contains("time");
  }

  @Test
  void anInitialGraphHasItsEndsOrIsRefused() throws IOException {
    ReadOptions initial = DEFAULTS.withTimes(ReadOptions.Times.ORDER);
    ReadOptions applied = initial.withUntils(ReadOptions.Untils.APPLIED);
    String lasting = "from,to,valid_from,valid_to\na,b,1,\nb,c,1,9999-12-31\n";
    assertThat(changes(lasting + "c,d,1,3\n", applied)).isEqualTo("+a>b +b>c +c>d -c>d@3000");
    assertThat(changes("from,to,until\na,b,3\n", applied)).isEqualTo("+a>b -a>b@3000");
    assertThat(ReadResult.of(lasting + "c,d,5,3\n", applied).rejections).hasSize(1);
    assertRefused("from,to,until\na,b,20240315\n", applied, "--time-format");

    ReadOptions refused = initial.withUntils(ReadOptions.Untils.REFUSED);
    assertThat(changes(lasting, refused)).isEqualTo("+a>b +b>c");
    assertRefused(
        lasting + "c,d,1,3\n", refused, "in:4", "--window 1d", "--where valid_to=", "until=_");
  }

  @Test
  void untilRemovesTheEdgeWithTimeWindows() throws IOException {
    String text =
        "creationDate|deletionDate|Person.id|Person.id\n1|3|7|8\n2||8|9\n2|9999-12-31|9|7\n";
    assertThat(changes(text, TIMED)).isEqualTo("+7>8@1000 -7>8@3000 +8>9@2000 +9>7@2000");
    ReadResult.assertRefused(
        text, ReadResult.DEFAULTS, "in:3", "--window", "--where deletionDate=");
    assertThat(ReadResult.of(text + "5|4|1|2\n", TIMED).rejections).hasSize(1);
  }
}
