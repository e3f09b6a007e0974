package dev.linchpin.formats.json;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonParser;
import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.JsonFlattener;
import dev.linchpin.formats.nested.RecordShape;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.row.Row;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTemplateTest {
  private static final String NOISE = "\"\\{}[],:.-+eE0 \t\n\1";
  private static final List<String> VALUES =
      List.of(
          ("0|7|120|007|-3|1.50|2.00|0.5|3.|1e3|123456789012345678|12345678901234567890|null|true"
                  + "|\"\"|\"a\"|\"7\"|\" a,b:c} \"|\"a\\\"b\"|\"\\u0041\"|[1]|{\"id\":1}")
              .split("\\|", -1));

  @ParameterizedTest
  @ValueSource(
      strings = {"{\"source\":%s,\"target\":%s}", "{ \"a:b\" : %s ,\t\"a:b\": %s }\n", "{\"\":%s}"})
  void readsARecordAsTheParserDoesOrLeavesItAlone(String form) throws Exception {
    FlatRecord parsed = new FlatRecord();
    byte[] first = form.formatted("1", "\"x\"").getBytes(US_ASCII);
    parse(first, parsed);
    List<FieldPath> fields = parsed.fields();
    RecordShape shape = new RecordShape(fields, ReadOptions.defaults());
    JsonTemplate template = JsonTemplate.of(shape, first);

    Random random = Seeds.random();
    Row row = new Row();
    int read = 0;
    for (int i = 0; i < 50_000; i++) {
      StringBuilder text = new StringBuilder(form.formatted(value(random), value(random)));
      if (random.nextBoolean()) {
        int at = random.nextInt(text.length());
        int noise = random.nextInt(NOISE.length());
        text.replace(at, at + random.nextInt(3), NOISE.substring(noise, noise + random.nextInt(2)));
      }
      byte[] bytes = text.toString().getBytes(US_ASCII);
      if (template.read(bytes, 0, bytes.length, row)) {
        read++;
        parse(bytes, parsed);
        assertThat(parsed.fields()).as("%s", text).isEqualTo(fields);
        assertThat(describe(row)).as("%s", text).isEqualTo(describe(parsed.row));
      }
    }
    assertThat(read).isGreaterThan(5000);
  }

  private static String value(Random random) {
    return VALUES.get(random.nextInt(VALUES.size()));
  }

  private static void parse(byte[] bytes, FlatRecord into) throws Exception {
    try (JsonParser parser = JsonFlattener.FACTORY.createParser(bytes)) {
      parser.nextToken();
      new JsonFlattener(into).read(parser, "");
      assertThat(parser.nextToken()).isNull();
    }
  }

  private static List<String> describe(Row row) {
    return IntStream.range(0, row.size())
        .mapToObj(i -> row.isNumber(i) + " " + row.isEmpty(i) + " " + row.text(i))
        .toList();
  }
}
