package dev.linchpin.formats.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.failsafe.Failsafe;
import dev.failsafe.FailsafeException;
import dev.failsafe.RetryPolicy;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.UnavailableException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.ObjectUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/** Fetches a schema with all that it refers to. Only the registry's own word makes one unknown. */
final class RegistryClient {
  private static final Duration FIRST_PAUSE = Duration.ofMillis(100);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);
  private static final int MOST_REFERENCES = 1000;
  private static final int MOST_BYTES = 2 * Limits.SCHEMA_BYTES;
  // Our parser knows no editions, so such a schema is fetched as a descriptor.
  private static final Pattern EDITION = Pattern.compile("(?m)^[ \\t]*+edition[ \\t]*+=");

  private static final Pattern CONTEXT = Pattern.compile(":\\.[^:]*:");

  /** The registry says that it lacks something. It may have it a moment later. */
  static final class UnknownSchema extends IOException {
    private static final long serialVersionUID = 1;
    final String what;

    UnknownSchema(String what) {
      super("it does not know " + what);
      this.what = what;
    }
  }

  private final RegistryAccess access;
  private final RegistryConnection connection;
  private boolean isRegistry;
  private int current;
  private String trouble = "";

  RegistryClient(RegistryAccess access) throws InputException {
    this.access = access;
    connection = new RegistryConnection(access);
  }

  /**
   * The frame's schema. Each URL is asked in turn, with pauses that double, until the time is up.
   *
   * @param waitsIfUnknown whether the registry's word is asked again for so long, as a replica may
   *     lag
   * @param waiting is told before the first pause
   * @throws UnavailableException if the registry stays down
   */
  SchemaText fetch(SchemaFrame frame, boolean waitsIfUnknown, Consumer<String> waiting)
      throws IOException, BadRecord {
    Duration wait = Duration.ofMillis(access.waitMillis());
    RetryPolicy<SchemaText> retries =
        RetryPolicy.<SchemaText>builder()
            .handleIf(
                e ->
                    e instanceof UnknownSchema ? waitsIfUnknown : e instanceof UnavailableException)
            .withBackoff(FIRST_PAUSE, LONGEST_PAUSE)
            .withMaxRetries(wait.isZero() ? 0 : -1)
            .withMaxDuration(ObjectUtils.max(wait, FIRST_PAUSE.plusMillis(1)))
            .onRetryScheduled(
                retry -> {
                  if (retry.getAttemptCount() == 1) {
                    waiting.accept("waiting for " + access + ": " + trouble);
                  }
                })
            .build();
    try {
      return Failsafe.with(retries).get(() -> askEachUrl(frame));
    } catch (FailsafeException e) {
      throw ExceptionUtils.asRuntimeException(
          e.getCause() instanceof InterruptedException
              ? new InterruptedIOException("interrupted while waiting for the schema registry")
              : e.getCause());
    }
  }

  private SchemaText askEachUrl(SchemaFrame frame) throws IOException, BadRecord {
    UnknownSchema unknown = null;
    for (int i = 0; i < access.urls().size(); i++, current = (current + 1) % access.urls().size()) {
      try {
        return fetchOnce(frame);
      } catch (InputException refused) {
        throw refused;
      } catch (IOException e) {
        unknown = e instanceof UnknownSchema its ? its : unknown;
        trouble = RegistryConnection.describe(e);
      }
    }
    throw unknown != null
        ? unknown
        : new UnavailableException(access.toString(), trouble + "; no record was rejected for it");
  }

  private SchemaText fetchOnce(SchemaFrame frame) throws IOException, BadRecord {
    JsonNode answer = findSchema(frame);
    if (answer == null) {
      throw new UnknownSchema("the schema " + frame.schemaId());
    }
    String type = answer.path("schemaType").asText("AVRO");
    Map<String, String> references = new LinkedHashMap<>();
    // A JSON record is read without its schema.
    if (!type.equals(SchemaCache.JSON)) {
      addReferences(frame.schemaId(), answer, references, new HashSet<>());
    }
    return new SchemaText(type, answer.path("schema").asText(), references, "");
  }

  /** An id is unique only within a context, which the registry finds by the subject. */
  private @Nullable JsonNode findSchema(SchemaFrame frame) throws IOException, BadRecord {
    boolean isGuid = frame.schemaId().lastIndexOf('-') > 0;
    String path = (isGuid ? "/schemas/guids/" : "/schemas/ids/") + frame.schemaId();
    if (isGuid || access.topic().isEmpty()) {
      return find(path);
    }
    String bySubject =
        path + "?subject=" + encode(access.topic() + (frame.isKey() ? "-key" : "-value"));
    JsonNode answer = find(bySubject);
    if (answer != null) {
      return answer;
    }
    // The producer may name its subjects otherwise, as after the records' types.
    JsonNode byId = find(path);
    // If the subject was only missing for a moment, that is another context's schema.
    return byId == null ? null : requireNonNullElse(find(bySubject), byId);
  }

  private void addReferences(
      String id, JsonNode user, Map<String, String> references, Set<String> seen)
      throws IOException, BadRecord {
    for (JsonNode reference : user.path("references")) {
      String name = reference.path("name").asText();
      if (!seen.add(name)) {
        continue;
      }
      if (seen.size() > MOST_REFERENCES
          || references.values().stream().mapToLong(String::length).sum() > MOST_BYTES) {
        throw new BadRecord("its references are too many, or too long");
      }
      String subject =
          inContextOf(user.path("subject").asText(), reference.path("subject").asText());
      String version = reference.path("version").asText("latest");
      // Old records may well use a version that has since been deleted.
      JsonNode used =
          find("/subjects/%s/versions/%s?deleted=true".formatted(encode(subject), encode(version)));
      if (used == null) {
        String what = "version %q of the subject %q, to which the schema %s refers";
        throw new UnknownSchema(Excerpts.format(what, version, subject, id));
      }
      addReferences(id, used, references, seen);
      references.put(name, used.path("schema").asText());
    }
  }

  private @Nullable JsonNode find(String path) throws IOException, BadRecord {
    String base = access.urls().get(current);
    JsonNode answer = connection.get(base + path);
    if (answer.path("schemaType").asText().equals("PROTOBUF")
        && EDITION.matcher(answer.path("schema").asText()).find()) {
      answer = connection.get(base + path + (path.contains("?") ? "&" : "?") + "format=serialized");
    }
    if (answer.hasNonNull("schema")) {
      isRegistry = true;
      return answer;
    }
    // These are the codes for a subject, a version and a schema. An older registry has no GUIDs.
    if (answer.path("error_code").asText().matches("4040[123]")
        || (path.startsWith("/schemas/guids/")
            && answer.hasNonNull("error_code")
            && connection.get(base + "/schemas/types").isArray())) {
      return null;
    }
    // A proxy says 404 while the registry behind it is away, and so does a wrong URL.
    String problem = "its answer is not a registry's";
    if (isRegistry) {
      throw new UnavailableException(base, problem);
    }
    throw new InputException(
        access.toString(), problem + "; check the URL (Apicurio's ends in /apis/ccompat/v7)");
  }

  /** A reference that names no context is in that of the schema which has it. */
  private static String inContextOf(String parent, String subject) {
    Matcher context = CONTEXT.matcher(parent);
    return context.lookingAt() && !CONTEXT.matcher(subject).lookingAt()
        ? context.group() + subject
        : subject;
  }

  private static String encode(String segment) {
    return URLEncoder.encode(segment, UTF_8).replace("+", "%20");
  }
}
