package dev.linchpin.job.cli;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.job.plan.ConfigFile;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;

/** The log of Flink and Kafka in a local run. It is off unless it is asked for. */
final class Logging {
  private static final String PREFIX = "org.slf4j.simpleLogger.";
  private static final String LEVEL = PREFIX + "defaultLogLevel";

  private Logging() {}

  /** Must run before anything logs. */
  static void configure() {
    Properties settings = new Properties();
    settings.setProperty("defaultLogLevel", "off");
    Path file = ConfigFile.inConfFolder("logging.properties");
    if (file != null) {
      try (Reader reader = Files.newBufferedReader(file)) {
        settings.load(reader);
      } catch (IOException e) {
        Diagnostics.say(file + ": cannot be read, and is ignored");
      }
    }
    settings.forEach((key, value) -> System.getProperties().putIfAbsent(PREFIX + key, value));
  }

  static void setLevel(String level) {
    System.setProperty(LEVEL, level);
  }
}
