package dev.linchpin.formats;

import static dev.linchpin.formats.testkit.ReadResult.DEFAULTS;
import static dev.linchpin.formats.testkit.ReadResult.assertRefused;
import static dev.linchpin.formats.testkit.ReadResult.changes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.formats.reading.ReadOptions;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GraphFilesTest {
  private static final ReadOptions DIRECTED = DEFAULTS.withGraph(true, false, false);

  @Test
  void matrixMarket() throws IOException {
    String symmetric = "%%MatrixMarket matrix coordinate pattern symmetric\n% c\n3 3 2\n2 1\n3 3\n";
    assertThat(changes(symmetric)).isEqualTo("+2>1 +3>3");
    assertThat(changes(symmetric, DIRECTED)).isEqualTo("+2>1 +1>2 +3>3");
    String banner = "%%MatrixMarket matrix coordinate real general\n";
    assertThat(changes(banner + "2 2 1\n1 2 .5\n", DIRECTED)).isEqualTo("+1>2*0.5");
    assertThat(changes(banner + "2 3 1\n1 1 1\n")).isEqualTo("+left:1>right:1");
    assertRefused(banner + "2 2 5\n1 2 1\n", DEFAULTS, "cut off", "--columns source,target");
    assertRefused("%%MatrixMarket matrix array real general\n1 1\n2\n", DEFAULTS, "dense");
  }

  @Test
  void dimacsAndPace() throws IOException {
    assertThat(changes("c roads\nc\np sp 3 2\nc x\na 1 2 7\na 2 3 1\n", DIRECTED))
        .isEqualTo("+1>2*7.0 +2>3");
    assertThat(changes("p edge 2 1\nn 1 5\ne 1 2\n", DIRECTED)).isEqualTo("+1>2 +2>1");
    assertThat(changes("c x\np tw 3 2\n1 2\nc y\n2 3\n")).isEqualTo("+1>2 +2>3");
    assertThat(changes("c d\np q\n")).isEqualTo("+c>d +p>q");
  }

  @Test
  void snap() throws IOException {
    assertThat(changes("# Nodes: 3 Edges: 2\r\n# FromNodeId\tToNodeId\r\n0\t1\r\n1\t2\r\n"))
        .isEqualTo("+0>1 +1>2");
    assertThat(changes("# a long preamble\n".repeat(10_000) + "0 1\n")).isEqualTo("+0>1");
  }

  @Test
  void konect() throws IOException {
    assertThat(changes("% sym unweighted\n% 1 2 2\n1 2 1\n", DIRECTED)).isEqualTo("+1>2 +2>1");
    assertThat(changes("% asym dynamic\n1 2 +1 5\n1 2 -1 6\n")).isEqualTo("+1>2@5000 -1>2@6000");
    assertThat(changes("% asym unweighted\n1 2 +1 5\n1 2 -1 6\n")).isEqualTo("+1>2@5000 -1>2@6000");
    assertThat(changes("% asym signed\n1 2 +1\n2\t3 -1\n")).isEqualTo("+1>2 +2>3*-1.0");
    assertThat(changes("% bip unweighted\n1 1\n")).isEqualTo("+left:1>right:1");
  }

  @Test
  void networkx() throws IOException {
    assertThat(
            changes(
                "a b {}\nb c {'color': 'x, y', 'weight': 2.5}\nc d {'weight': np.float64(3.0)}\n"))
        .isEqualTo("+a>b +b>c*2.5 +c>d*3.0");
    assertThat(changes("1,2,{'weight': 4, 'time': 7}\n")).isEqualTo("+1>2*4.0@7000");
    assertRefused("(0, 1) (0, 2) {}\n", DEFAULTS, "two ends");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<?xml version=\"1.0\"?>\n<gexf>\n",
        "digraph G {\na -> b\n}\n",
        "*Vertices 2\n1 a\n"
      })
  void otherLanguagesAreNamed(String text) {
    assertRefused(text, DEFAULTS, "export the edges as CSV");
  }
}
