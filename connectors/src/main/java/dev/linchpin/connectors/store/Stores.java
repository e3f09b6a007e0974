package dev.linchpin.connectors.store;

import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.UnavailableException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.fs.UnsupportedFileSystemSchemeException;
import org.apache.flink.core.plugin.PluginUtils;

/** Tells a URI from a path, and finds Flink's file system for it. */
public final class Stores {
  private static final Pattern URI_START = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+://|file:/");
  private static final Pattern LOCAL = Pattern.compile("(?s)file:(?://(?:localhost)?)?(/(?!/).*)");
  private static final Pattern WITH_PASSWORD = Pattern.compile("[^/]*://[^/@]*:[^@]*@");

  private Stores() {}

  public static boolean isUri(String place) {
    return URI_START.matcher(place).lookingAt();
  }

  /** Whether the place is somewhere else than on a disk of this machine. */
  public static boolean isRemote(String place) {
    return isUri(place) && !LOCAL.matcher(place).matches();
  }

  /** Whether a URI holds a password, which messages would show. */
  public static boolean hasPassword(String place) {
    return WITH_PASSWORD.matcher(place).lookingAt();
  }

  /** The path of a place that is not remote. As in Flink, a URI has no percent-encoding. */
  public static java.nio.file.Path localPath(String place) {
    Matcher uri = LOCAL.matcher(place);
    return java.nio.file.Path.of(uri.matches() ? uri.group(1) : place);
  }

  /** The same for every way to write one place. */
  public static String identity(String place) {
    return isRemote(place)
        ? place.replaceFirst("/+$", "")
        : localPath(place).toAbsolutePath().normalize().toString();
  }

  /** Loads the plugins, for a process that Flink did not start. */
  public static void loadPlugins(Map<String, String> flinkOptions) {
    // The S3 plugins would print a page on the age of their SDK, which no user can change.
    System.getProperties().putIfAbsent("aws.java.v1.disableDeprecationAnnouncement", "true");
    Configuration settings = Configuration.fromMap(flinkOptions);
    FileSystem.initialize(settings, PluginUtils.createPluginManagerFromRootFolder(settings));
  }

  /** Fails, naming what to install, if no file system knows the scheme. */
  public static FileSystem fileSystem(String uri) throws IOException {
    try {
      return new Path(uri).getFileSystem();
    } catch (UnsupportedFileSystemSchemeException e) {
      throw new InputException(uri, lacking(uri.substring(0, uri.indexOf(':'))));
    } catch (IOException | RuntimeException e) {
      if (uri.startsWith("file:")) {
        throw new InputException(uri, "a file's URI has three slashes, as in file:///data");
      }
      throw failure(uri, e);
    }
  }

  /** A bucket by itself has no path, and Hadoop wants one. */
  static Path flinkPath(String uri) {
    return new Path(uri + "/");
  }

  /** Fails unless files can be committed to the folder exactly once. */
  public static void requireCommits(String flag, String uri) throws IOException {
    try {
      var unused = fileSystem(uri).createRecoverableWriter();
    } catch (UnsupportedOperationException e) {
      throw new InputException(
          flag + " " + uri,
          "its file system cannot write exactly once"
              + (uri.startsWith("s3") ? "; use the plugin flink-s3-fs-hadoop" : ""));
    }
  }

  /** What a file system's failure means for a run: unless the file is gone, it may pass. */
  static IOException failure(String place, Exception e) {
    if (e instanceof InputException || e instanceof UnavailableException) {
      return (IOException) e;
    }
    if (e instanceof FileNotFoundException) {
      return new InputException(place, "no such file or folder");
    }
    String cause = Objects.toString(e.getMessage(), e.toString()).lines().findFirst().orElse("");
    return new UnavailableException(place, "cannot be read (" + Excerpts.cut(cause, 400) + ")");
  }

  private static String lacking(String scheme) {
    String plugin =
        switch (scheme) {
          case "s3", "s3a" -> "flink-s3-fs-hadoop";
          case "s3p" -> "flink-s3-fs-presto";
          case "gs" -> "flink-gs-fs-hadoop";
          case "oss" -> "flink-oss-fs-hadoop";
          case "abfs", "abfss", "wasb", "wasbs" -> "flink-azure-fs-hadoop";
          default -> "";
        };
    if (!plugin.isEmpty()) {
      return "%s:// needs Flink's plugin %s; put its jar in a folder of its own under %s"
          .formatted(scheme, plugin, System.getenv().getOrDefault("FLINK_PLUGINS_DIR", "plugins"));
    }
    return scheme.matches("hdfs|viewfs|s?webhdfs")
        ? scheme + ":// needs Hadoop's client; set HADOOP_CLASSPATH, as from 'hadoop classpath'"
        : "no file system of Flink's knows " + scheme + "://";
  }
}
