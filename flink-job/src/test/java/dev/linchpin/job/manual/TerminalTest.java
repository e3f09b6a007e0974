package dev.linchpin.job.manual;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The test of the manual must fail where a page is wrong. */
class TerminalTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "console\n$ echo a \\\n  b\na b\n$ echo c >&2",
        "console\n$ seq 12\n1\n...\n...2",
        "console\n$ echo 'linchpin: no' >&2; false\nlinchpin: no",
        "console\n$ echo a; sleep 1000\na\n^C",
        "text file=a.txt\nb\n```\n```console\n$ cat a.txt\nb",
        "sh\necho a"
      })
  void passesAPageThatIsTrue(String block) {
    assertThatCode(() -> follow(block)).doesNotThrowAnyException();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "console\n$ echo a\nb",
        "console\n$ true\n$ echo a",
        "console\n$ seq 3\n1\n2",
        "console\n$ seq 3\n1...3",
        "console\n$ false | cat\n...",
        "console\n$ echo 'linchpin: yes' >&2\nlinchpin: no",
        "console\n$ echo a\nb\n^C",
        "sh\nfalse\ntrue",
        "sh\necho kafka://broker:9092/friends",
        "csv file=examples/friends.csv\nother"
      })
  void failsAPageThatIsNot(String block) {
    assertThatThrownBy(() -> follow(block)).isInstanceOf(AssertionError.class);
  }

  private void follow(String block) throws Exception {
    try (Terminal terminal = new Terminal(scratch)) {
      terminal.follow(new Page(Page.ROOT.resolve("page.md"), "```" + block + "\n```\n"));
    }
  }
}
