package dev.linchpin.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** Uses the page in headless Chromium, as a person would. */
@Tag("long")
class ReportBrowserTest extends BrowserTestBase {
  private static final String SLOT = "<!--/*script*/ $1";

  @Test
  void thePageWorksWithoutConsoleErrors() throws IOException {
    StringBuilder star = new StringBuilder();
    EventLog log = new EventLog(star, "<b>star</b>").vertex("hub").close();
    for (int leaf = 0; leaf < 500; leaf++) {
      log.vertex("leaf" + leaf).bridge("hub", "leaf" + leaf, true);
    }
    log.close();
    open(star + EventLog.twoTriangles("friends", MARKUP, SLOT));
    searchFindsAFoldedVertex();
    find("#graph option:nth-child(2)").click();
    theSliderMovesEverything();
    markupStaysText();
    open("");
    assertThat(text("#empty")).contains("no windows");
    open(EventLog.twoTriangles("default", "c", "d").replaceAll(".*block.joined.*\n", ""));
    assertThat(text("#caption")).contains("no picture");
    assertThat(find("#hubs").isDisplayed()).isFalse();
    assertThat(text("#legend")).doesNotContain("hub");
  }

  @Test
  void hubsAreListedDrawnAndFound() throws IOException {
    StringBuilder events = new StringBuilder();
    EventLog log = new EventLog(events, "g").vertex("ann").vertex(MARKUP).close();
    log.hub(MARKUP, true).close();
    log.hub("ann", true).close();
    log.hub(MARKUP, false).close();
    open(events.toString());
    assertThat(text("#legend")).contains("hub");
    assertThat(text("#hub-count")).isEqualTo("1 hub");
    assertThat(count("#forest .node.hub")).isEqualTo(1);
    find("#slider").sendKeys(Keys.ARROW_LEFT);
    assertThat(texts("#hub-list button"))
        .containsExactly("ann since window 3", MARKUP + " since window 2");
    find("#hub-list button:last-child").click();
    assertThat(text("#found"))
        .isEqualTo(MARKUP + " is a hub: its edges are hidden. It has been one since window 2.");
    assertThat(count("#forest .node.hub.found")).isEqualTo(1);
    assertThat(count("img")).isZero();
    find("#slider").sendKeys(Keys.HOME);
    assertThat(text("#hub-count")).isEqualTo("No hubs");
    assertThat(text("#found")).isEqualTo(MARKUP + " has no edges.");
    assertThat(count("#forest .node.hub, #hub-list button")).isZero();

    open(events.toString().replaceAll(",\"blocks\".*}", "}"));
    assertThat(text("#caption")).contains("no picture");
    assertThat(texts("#hub-list button")).containsExactly("ann since window 3");
    find("#search").sendKeys("ann");
    assertThat(text("#found")).startsWith("ann is a hub");
  }

  @Test
  void aLargeGraphDrawsTheListedHubsAndSearchKnowsTheOthers() throws IOException {
    StringBuilder events = new StringBuilder();
    EventLog log = new EventLog(events, "g");
    for (int pair = 0; pair < 300; pair++) {
      log.vertex("a" + pair).vertex("b" + pair).bridge("a" + pair, "b" + pair, true);
    }
    for (int hub = 1; hub <= 25; hub++) {
      log.hub("device" + hub, true).vertex("device" + hub).close();
    }
    open(events.toString());
    assertThat(text("#hubs"))
        .contains("25 hubs", "the 20 newest", "device6")
        .doesNotContain("device5");
    assertThat(text("#notes")).contains("The list of hubs has the 20 newest");
    assertThat(count("#forest .node.hub")).isEqualTo(20);
    find("#search").sendKeys("device5");
    assertThat(text("#found")).startsWith("device5 is a hub");
  }

  @Test
  void aWeakSpotMarksWhoWouldBeCutOff() throws IOException {
    open(EventLog.twoTriangles("g", "cy", "dee"));
    String bridgeLoss = "Losing the bridge cy \u2013 dee cuts off 3 vertices: dee, ";
    WebElement row = find("#spots tbody tr");
    row.click();
    assertThat(text("#loss")).startsWith(bridgeLoss);
    assertThat(texts("#forest text.cut-off")).containsExactlyInAnyOrder("dee", "eve", "fay");
    assertThat(count("#forest .hull.cut-off")).isEqualTo(1);
    assertThat(row.getDomAttribute("aria-current")).isEqualTo("true");
    assertThat(text("#legend")).contains("cut off");
    row.click();
    assertNothingIsMarked();
    row.sendKeys(Keys.SPACE);
    find("#slider").sendKeys(Keys.ARROW_LEFT);
    assertThat(text("#loss")).isEqualTo("cy \u2013 dee is not a bridge in this window.");
    assertNothingIsMarked();
    find("#slider").sendKeys(Keys.ARROW_LEFT);
    assertThat(text("#loss")).startsWith(bridgeLoss);
    find("#slider").sendKeys(Keys.ESCAPE);
    assertNothingIsMarked();

    new Actions(browser).moveToElement(find("#forest .grip")).click().perform();
    assertThat(text("#loss")).startsWith(bridgeLoss);
    find("#forest .node.cut.cut-off").click();
    assertThat(texts("#forest text.cut-off")).containsExactlyInAnyOrder("eve", "fay");
    find("#search").sendKeys(Keys.BACK_SPACE, Keys.BACK_SPACE, Keys.BACK_SPACE, "cy");
    assertNothingIsMarked();
    find("#search").sendKeys(Keys.ENTER);
    assertThat(texts("#forest text.cut-off")).containsExactlyInAnyOrder("ann", "bob");

    open(EventLog.twoTriangles("g", "cy", MARKUP));
    find("#spots tbody tr").sendKeys(Keys.ENTER);
    assertThat(text("#loss")).contains("</script><img");
    assertThat(count("img")).isZero();
  }

  @Test
  void twoEdgeComponentsHaveChartsMergesAndSplits() throws IOException {
    String events = EventLog.twoTriangles("g", "cy", "dee");
    open(events);
    assertThat(text("#timeline")).doesNotContain("2-edge");
    open(
        events
            .replace("\"component.", "\"two_edge.")
            .replace(
                "\"edges\":0",
                "\"edges\":0,\"two_edge_components\":2,\"largest_two_edge_component\":3"));
    assertThat(texts("#count-two_edge_components, #count-largest_two_edge_component"))
        .containsExactly("2", "3");
    assertThat(texts("#kind option")).containsExactly("2-edge-connected components");
    assertThat(text("#split tbody")).contains("3 + 3", "dee");
  }

  private void assertNothingIsMarked() {
    assertThat(count("#forest.marking, #forest .cut-off, #spots [aria-current]")).isZero();
    assertThat(text("#legend")).doesNotContain("cut off");
  }

  private void searchFindsAFoldedVertex() {
    assertThat(text("#graph option")).isEqualTo("<b>star</b>");
    assertThat(text("#notes")).contains("folded");
    find("#search").sendKeys("LEAF499");
    assertThat(text("#found")).isEqualTo("leaf499 hangs by a bridge. It is folded into hub.");
    assertThat(count("#forest .node.cut.found")).isEqualTo(1);
    find("#slider").sendKeys(Keys.HOME);
    assertThat(text("#found")).contains("not in the graph");
    find("#search").sendKeys("x");
    assertThat(text("#found")).contains("No vertex");
  }

  private void theSliderMovesEverything() {
    assertThat(text("#position")).startsWith("Window 4");
    assertThat(
            List.of(count("#forest .hull"), count("#forest .bridge"), count("#forest .node.cut")))
        .containsExactly(2, 1, 2);
    assertThat(text("#spots tbody tr")).contains("3 + 3");
    find("#slider").sendKeys(Keys.ARROW_LEFT);
    assertThat(text("#position")).startsWith("Window 3");
    assertThat(text("#count-bridges")).isEqualTo("0");
    assertThat(count("#forest .bridge, #forest .node.cut")).isZero();
    find("#slider").sendKeys(Keys.HOME);
    find("#split tbody tr").click();
    assertThat(text("#position")).startsWith("Window 3");
    find("#slider").sendKeys(Keys.END);
  }

  private void markupStaysText() {
    find("#search").sendKeys("<img");
    assertThat(text("#found"))
        .startsWith(MARKUP + " is a cut vertex: its loss cuts off 2 vertices");
    assertThat(text("#forest text.found")).startsWith("</script><img");
    assertThat(text("#spots")).contains(MARKUP, SLOT);
    assertThat(text("#split")).contains(SLOT);
    assertThat(count("img")).isZero();
  }
}
