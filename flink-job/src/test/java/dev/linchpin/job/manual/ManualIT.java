package dev.linchpin.job.manual;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the manual's commands and programs as its pages have them, on the packaged jar. {@link
 * Block} says how a page marks them.
 */
class ManualIT {
  private static final List<String> FIRST_PAGES = List.of("README.md", "docs/library.md");

  @TempDir Path scratch;

  static Stream<Page> firstPages() {
    return FIRST_PAGES.stream().map(Page::read);
  }

  static Stream<Page> otherPages() throws IOException {
    return Page.all().stream().filter(page -> !FIRST_PAGES.contains(page.toString()));
  }

  @ParameterizedTest
  @MethodSource("firstPages")
  void aFirstPageShowsWhatHappens(Page page) throws Exception {
    follow(page);
  }

  @Tag("long")
  @ParameterizedTest
  @MethodSource("otherPages")
  void anyOtherPageShowsWhatHappens(Page page) throws Exception {
    follow(page);
  }

  private void follow(Page page) throws Exception {
    try (Terminal terminal = new Terminal(scratch)) {
      terminal.follow(page);
    }
  }
}
