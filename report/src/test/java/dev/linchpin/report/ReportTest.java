package dev.linchpin.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.core.testkit.Seeds;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class ReportTest {
  @TempDir Path folder;

  private String page(String events) throws IOException {
    return Report.html(Files.writeString(folder.resolve("events"), events), "events", null);
  }

  @Test
  void partFilesAreOrderedByTheirWindowsAndMayBeCompressed() throws IOException {
    String events = EventLog.twoTriangles("g", "cy", "dee");
    int middle = events.indexOf("{\"type\":\"component.split");
    Path parts = Files.createDirectory(folder.resolve("parts"));
    Files.writeString(parts.resolve("part-9"), events.substring(0, middle));
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(parts.resolve("part-10")))) {
      out.write(events.substring(middle).getBytes(UTF_8));
    }
    Files.writeString(parts.resolve(".part-11.inprogress"), "{\"ty");
    assertThat(Report.html(parts, "events", null).equals(page(events))).isTrue();
  }

  @Test
  void aSplitInSlicesIsOneSplit() throws IOException {
    String events = EventLog.twoTriangles("g", "cy", "dee");
    String sliced =
        events.replaceFirst("(.*\"into\":\\[)(.*?}),(.*)", "$1$2],\"more\":true}\n$1$3");
    assertThat(sliced).hasLineCount((int) events.lines().count() + 1);
    assertThat(page(sliced).equals(page(events))).isTrue();
  }

  @Test
  void saysWhatItLeftOut() throws IOException {
    String events = EventLog.twoTriangles("g", "cy", "dee");
    assertThat(page(events)).contains("\"notes\":[]}]");
    assertThat(page(events.replaceAll(".*block.joined.*\n", ""))).contains("There is no picture");
    assertThat(page(events.replaceAll(".*\"window\":1,.*\n", "")))
        .contains("1 of the run's windows");
    assertThat(page(events + events)).contains("closed already");
    assertThat(page(events.substring(0, events.length() - 9)))
        .contains("cut off at the end", "after the last closed");
    assertThat(
            page(
                events
                    + "{\"type\":\"input.rejected\"}\n{\"type\":\"answer\",\"graph\":\"g\",\"window\":1}\n"))
        .contains("rejected 1 of", "\"notes\":[]}]");
  }

  @Test
  void saysWhenHubsMayBeMissing() throws IOException {
    StringBuilder text = new StringBuilder();
    new EventLog(text, "g").hub("a", true).close().hub("a", false).hub("b", true).close();
    String events = text.toString();
    assertThat(page(events)).contains("\"hubCount\":1,\"hubs\":[[1,2]]", "\"notes\":[]}]");
    assertThat(page(events.replaceAll(".*\"window\":1,.*\n", "")))
        .contains("\"hubCount\":1,", "Hubs that came or went");
  }

  @Test
  void manyHubsWithLongNamesDoNotSwellThePage() throws IOException {
    StringBuilder events = new StringBuilder();
    EventLog log = new EventLog(events, "g");
    for (int hub = 1; hub <= 20_000; hub++) {
      log.hub(hub + "<".repeat(100), true);
      if (hub % 20 == 0) {
        log.close();
      }
    }
    String page = page(events.toString().replaceAll(",\"blocks\".*}", "}"));
    assertThat(page.getBytes(UTF_8).length).isLessThan(10_000_000);
    assertThat(page).contains("\"hubCount\":20000,", "search knows no other hub");
  }

  @Test
  void showsTheBusiestGraphsOrTheOneAskedFor() throws IOException {
    StringBuilder events = new StringBuilder();
    for (int graph = 0; graph < 10; graph++) {
      events.append(EventLog.twoTriangles("g" + graph, "cy", "dee"));
    }
    assertThat(page(events.toString())).contains("Of 10 graphs", "\"g7\"").doesNotContain("\"g9\"");
    Path file = folder.resolve("events");
    assertThat(Report.html(file, "events", "g9")).contains("\"g9\"").doesNotContain("\"g7\"");
    assertThatThrownBy(() -> Report.html(file, "events", "h")).hasMessageContaining("'h'");
  }

  @Test
  void otherInputGetsOneLine() {
    assertThatThrownBy(() -> page("source,target\na,b\n"))
        .hasMessageContainingAll("events:1", "linchpin run");
    assertThatThrownBy(() -> page("{\"source\":1,\"target\":2}\n"))
        .hasMessageContaining("not an event");
    assertThatThrownBy(
            () -> page(EventLog.twoTriangles("g", "c", "d").replaceAll(".*window.closed.*\n", "")))
        .hasMessageContaining("--emit");
  }

  @Test
  void fiveMillionEventsFitInOneGigabyteAndTenMegabytes() throws Exception {
    Path events = folder.resolve("events");
    Random random = Seeds.random();
    try (Writer out = Files.newBufferedWriter(events)) {
      EventLog log = new EventLog(out, "g").vertex("person-0");
      for (int vertex = 1; vertex <= 2_500_000; vertex++) {
        log.vertex("person-" + vertex)
            .bridge("person-" + random.nextInt(vertex), "person-" + vertex, true);
        if (vertex % 500 == 0) {
          log.close();
        }
      }
    }
    Path page = folder.resolve("page.html");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process child =
        new ProcessBuilder(
                java,
                "-Xmx1g",
                "-cp",
                System.getProperty("java.class.path"),
                Child.class.getName(),
                events.toString(),
                page.toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(child.getInputStream().readAllBytes(), UTF_8);
    assertThat(child.waitFor()).as(output).isZero();
    assertThat(Files.size(page)).isLessThan(10_000_000);
    assertThat(Files.readString(page))
        .contains("\"noPicture\":\"\"", "of the 5,000 windows", "Search knows the first");
  }

  @Test
  void longNamesDoNotSwellThePage() throws IOException {
    StringBuilder events = new StringBuilder();
    EventLog log = new EventLog(events, "g");
    for (int vertex = 0; vertex < 30_000; vertex++) {
      log.vertex(vertex + "<".repeat(200));
    }
    log.close();
    String page = page(events.toString());
    assertThat(page.getBytes(UTF_8).length).isLessThan(10_000_000);
    assertThat(page).contains("Names are cut", "Search knows the first");
  }

  static final class Child {
    public static void main(String[] args) throws IOException {
      Files.writeString(Path.of(args[1]), Report.html(Path.of(args[0]), "events", null));
    }
  }
}
