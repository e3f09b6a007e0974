package dev.linchpin.connectors.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.flink.internal.Inbound;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class QuestionLineReaderTest {
  private static final QuestionJson.Defaults DEFAULTS = QuestionJson.Defaults.waitingFor(0);
  private static final String SUMMARY = "{\"question\":\"summary\"}";

  @Test
  void cutsLinesAsTheJdkDoesHoweverTheBytesArrive() throws IOException {
    List<String> pieces = List.of(SUMMARY, "\n", "\r", "\r\n", " ", "Zo\u00eb");
    for (int seed : Seeds.consecutive(300).toArray()) {
      Random random = new Random(seed);
      StringBuilder text = new StringBuilder();
      random.ints(random.nextInt(12), 0, pieces.size()).forEach(i -> text.append(pieces.get(i)));
      List<String> lines = text.toString().lines().toList();
      List<Inbound> expected = new ArrayList<>();
      for (int i = 0; i < lines.size(); i++) {
        if (!lines.get(i).isBlank()) {
          expected.add(QuestionJson.read(lines.get(i), "q:" + (i + 1), DEFAULTS));
        }
      }
      byte[] bytes = ((random.nextBoolean() ? "\ufeff" : "") + text).getBytes(UTF_8);
      InputStream inPieces =
          new ByteArrayInputStream(bytes) {
            @Override
            public synchronized int read(byte[] into, int offset, int length) {
              return super.read(into, offset, 1 + random.nextInt(4));
            }
          };
      assertThat(readAll(inPieces)).as("seed %d", seed).isEqualTo(expected);
    }
  }

  @Test
  void rejectsALongLineBeforeItsEndAndGoesOnAfterIt() throws IOException {
    InputStream in =
        new ByteArrayInputStream(("x".repeat(4 << 20) + "\r\n" + SUMMARY).getBytes(UTF_8));
    QuestionLineReader reader = new QuestionLineReader(in, "q", DEFAULTS);
    assertThat(reader.next())
        .isEqualTo(
            new Inbound.Rejection(
                "not a question: it is over 1,048,576 bytes long", "q:1", "x".repeat(500) + "..."));
    assertThat(in.available()).isGreaterThan(2 << 20);
    assertThat(reader.next()).isEqualTo(QuestionJson.read(SUMMARY, "q:2", DEFAULTS));
    assertThat(reader.next()).isNull();
  }

  @Test
  void takesALineOfExactlyTheLimit() throws IOException {
    String full = SUMMARY + " ".repeat(QuestionJson.MOST_BYTES - SUMMARY.length());
    assertThat(readAll(new ByteArrayInputStream((full + "\n" + full + " \n").getBytes(UTF_8))))
        .hasExactlyElementsOfTypes(Inbound.Ask.class, Inbound.Rejection.class);
  }

  private static List<Inbound> readAll(InputStream in) throws IOException {
    QuestionLineReader reader = new QuestionLineReader(in, "q", DEFAULTS);
    List<Inbound> all = new ArrayList<>();
    for (Inbound next = reader.next(); next != null; next = reader.next()) {
      all.add(next);
    }
    return all;
  }
}
