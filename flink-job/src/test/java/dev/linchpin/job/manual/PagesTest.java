package dev.linchpin.job.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What can be checked of the Markdown files without running their commands. */
class PagesTest {
  /** The pages that may have no untested block. */
  private static final Pattern FULLY_TESTED =
      Pattern.compile("README.md|docs/(guides/.*|library.md|flink-api.md|tables.md)|examples/.*");

  /** The other parts of CI that may run a block. */
  private static final List<String> RUNNERS = List.of(".ci/run", "capture-tests");

  static Stream<Page> fullyTestedPages() throws IOException {
    return Page.all().stream().filter(page -> FULLY_TESTED.matcher(page.toString()).matches());
  }

  @ParameterizedTest
  @MethodSource("fullyTestedPages")
  void everyBlockIsTested(Page page) {
    List<Command> commands =
        page.blocks().stream().flatMap(block -> block.commands().stream()).toList();

    assertThat(page.blocks())
        .filteredOn(block -> block.commands().isEmpty())
        .filteredOn(block -> block.runElsewhereBy().filter(RUNNERS::contains).isEmpty())
        .filteredOn(block -> block.file().filter(file -> isUsed(file, commands)).isEmpty())
        .as("the blocks of %s that nothing runs; see the class Block", page)
        .isEmpty();
  }

  @Test
  void everyRelativeLinkLeadsToAFileAndAHeading() throws IOException {
    Stream<String> broken =
        Page.all().stream()
            .flatMap(
                page ->
                    page.relativeLinks().stream()
                        .filter(link -> !resolves(page, link))
                        .map(link -> page + ": " + link));

    assertThat(broken).isEmpty();
  }

  private static boolean isUsed(String file, List<Command> commands) {
    return commands.stream().anyMatch(command -> command.script().contains(file));
  }

  private static boolean resolves(Page page, String link) {
    String[] parts = link.split("#", 2);
    Path target = parts[0].isEmpty() ? page.file() : page.file().resolveSibling(parts[0]);
    return Files.exists(target)
        && (parts.length == 1 || Page.read(target).anchors().contains(parts[1]));
  }
}
