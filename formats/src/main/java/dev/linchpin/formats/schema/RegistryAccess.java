package dev.linchpin.formats.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.commons.lang3.Validate.isTrue;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a schema registry. A wrong setting is an {@link IllegalArgumentException}, whose
 * message shows no value.
 *
 * @param urls of one registry, tried in turn, with no slash at the end
 * @param settings by the names that Confluent's clients use; they hold secrets, or placeholders for
 *     them
 * @param topic after which the records' subjects are named, or ""
 * @param rejectedIds the ids or GUIDs, or {@code all}, whose records are rejected if the registry
 *     does not know them
 */
public record RegistryAccess(
    List<String> urls, Map<String, String> settings, String topic, List<String> rejectedIds)
    implements SchemaSource {
  private static final String USER_INFO = "basic.auth.user.info";
  private static final String TOKEN = "bearer.auth.token";
  private static final String WAIT = "max.wait.ms";
  private static final String SOURCE = ".auth.credentials.source";
  private static final String PROVIDERS = "config.providers";
  private static final String ALL = "all";
  private static final long USUAL_WAIT_MILLIS = 60_000;
  private static final Pattern SCHEMA_ID =
      Pattern.compile("-?\\d{1,10}|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}");
  private static final Pattern LOOPBACK = Pattern.compile("(?i)localhost|127(\\.\\d+){3}|\\[::1]");
  private static final String KNOWN =
      "basic.auth.user.info, bearer.auth.token, max.wait.ms, ssl.truststore.location, ssl.truststore.password, "
          + "ssl.truststore.type, ssl.keystore.location, ssl.keystore.password, ssl.keystore.type, ssl.key.password";

  /** From the flags' values, of which the URLs are comma-separated, and the config file. */
  public static RegistryAccess of(
      String urls, Map<String, String> settings, String topic, List<String> rejectedIds) {
    Map<String, String> own = new TreeMap<>(settings);
    // What a pasted client configuration says, and the only sources that there are here.
    own.remove("basic" + SOURCE, "USER_INFO");
    own.remove("bearer" + SOURCE, "STATIC_TOKEN");
    for (String key : own.keySet()) {
      boolean known = List.of(KNOWN.split(", ", -1)).contains(key) || key.startsWith(PROVIDERS);
      isTrue(known, "the config file sets registry.%s, which is not one of %s", key, KNOWN);
    }
    long credentials = Stream.of(USER_INFO, TOKEN).filter(own::containsKey).count();
    isTrue(credentials < 2, "registry takes %s or %s, not both", USER_INFO, TOKEN);
    // What a placeholder stands for is checked once it is filled in.
    Map<String, String> written = new TreeMap<>(own);
    written.values().removeIf(value -> value.contains("${"));
    checkValues(written);
    List<String> all = Stream.of(urls.split(",", -1)).map(RegistryAccess::checked).toList();
    if (credentials > 0) {
      all.forEach(RegistryAccess::requireSafeForCredentials);
    }
    isTrue(
        rejectedIds.stream().allMatch(id -> id.equals(ALL) || SCHEMA_ID.matcher(id).matches()),
        "--reject-unknown-schemas takes ids, GUIDs in lower case, or " + ALL);
    return new RegistryAccess(all, own, topic, List.copyOf(rejectedIds));
  }

  /** With the same settings, their placeholders filled in. It must not enter a job graph. */
  public RegistryAccess withFilled(Map<String, String> filled) {
    checkValues(filled);
    return new RegistryAccess(urls, filled, topic, rejectedIds);
  }

  boolean rejectsUnknown(String id) {
    return rejectedIds.contains(id) || rejectedIds.contains(ALL);
  }

  /** The value of the {@code Authorization} header, if there is one. */
  @Nullable String authorization() {
    String user = settings.get(USER_INFO);
    String token = settings.get(TOKEN);
    if (user != null) {
      return "Basic " + Base64.getEncoder().encodeToString(user.strip().getBytes(UTF_8));
    }
    return token == null ? null : "Bearer " + token.strip();
  }

  long waitMillis() {
    return settings.containsKey(WAIT) ? Long.parseLong(settings.get(WAIT)) : USUAL_WAIT_MILLIS;
  }

  /** Without the settings. */
  @Override
  public String toString() {
    return "the schema registry " + String.join(",", urls);
  }

  private static void checkValues(Map<String, String> values) {
    check(values, USER_INFO, "(?s).*:.*", "is written USER:PASSWORD");
    check(values, TOKEN, "\\s*\\p{Graph}*\\s*", "holds a space, or a character that no token has");
    check(values, WAIT, "\\d{1,12}", "takes a number of milliseconds");
  }

  private static void check(Map<String, String> values, String key, String form, String problem) {
    isTrue(
        !values.containsKey(key) || values.get(key).matches(form), "registry.%s %s", key, problem);
  }

  /** By the URL's text alone: a name may resolve otherwise where the tasks run. */
  private static void requireSafeForCredentials(String url) {
    String host = URI.create(url).getHost();
    isTrue(
        url.startsWith("https:") || (host != null && LOOPBACK.matcher(host).matches()),
        "--schema-registry %s: plain HTTP would show the credentials to the network; use https, or a tunnel on 127.0.0.1",
        url);
  }

  private static String checked(String url) {
    isTrue(
        !url.contains("@"),
        "--schema-registry takes no password; give %s under registry in the --config file",
        USER_INFO);
    String bare = url.strip().replaceFirst("/+$", "");
    boolean valid = bare.matches("https?://[\\w.:\\[\\]-]+(/[\\w.:~%/-]*)?");
    try {
      valid = valid && new URI(bare).getPort() <= 0xffff;
    } catch (URISyntaxException e) {
      valid = false;
    }
    isTrue(valid, "--schema-registry takes a URL such as https://registry:8081");
    return bare;
  }
}
