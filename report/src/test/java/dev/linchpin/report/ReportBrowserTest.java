package dev.linchpin.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogType;

/** Uses the page in headless Chromium, as a person would. */
class ReportBrowserTest {
  private static final String MARKUP = "</script><img src=x onerror=alert(1)>";
  private static final String SLOT = "<!--/*script*/ $1";

  @TempDir Path folder;
  private ChromeDriver browser;

  private static File onPath(String... names) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
        .flatMap(directory -> Stream.of(names).map(name -> new File(directory, name)))
        .filter(File::canExecute)
        .findFirst()
        .orElse(null);
  }

  @BeforeEach
  void startBrowser() {
    File chromium = onPath("chromium", "chromium-browser", "google-chrome");
    File driver = onPath("chromedriver");
    assumeTrue(
        chromium != null && driver != null, "chromium and chromedriver are not both on the PATH");
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(chromium)
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--window-size=1300,1500");
    if ("root".equals(System.getProperty("user.name"))) {
      // Chromium refuses to start as root with its sandbox.
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(driver).build(), options);
  }

  @AfterEach
  void stopBrowser() {
    if (browser != null) {
      browser.quit();
    }
  }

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
    assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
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

  private void open(String events) throws IOException {
    Path file = Files.writeString(folder.resolve("events"), events);
    Path page = Files.createTempFile(folder, "report", ".html");
    browser.get(Files.writeString(page, Report.html(file, "<i>events", null)).toUri().toString());
    assertThat(text("#title")).isEqualTo("<i>events");
  }

  private WebElement find(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  private String text(String selector) {
    return find(selector).getText();
  }

  private int count(String selector) {
    return browser.findElements(By.cssSelector(selector)).size();
  }
}
