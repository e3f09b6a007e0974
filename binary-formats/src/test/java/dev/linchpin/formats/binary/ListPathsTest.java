package dev.linchpin.formats.binary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.CodedOutputStream;
import dev.linchpin.formats.schema.SchemaText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A {@code *} in a path. The user N has the friends f0 to f(N-1), in a list, links and a map. */
class ListPathsTest {
  private static final List<Integer> USERS = List.of(2, 0, 2500, 1);
  private static final List<String> EXPECTED =
      USERS.stream().flatMap(user -> friendsOf(user).map(id -> "+" + user + ">" + id)).toList();

  @TempDir Path folder;

  private static Stream<String> friendsOf(int user) {
    return IntStream.range(0, user).mapToObj(i -> "f" + i);
  }

  private static void check(ReadResult taken) {
    assertThat(taken.rejections).isEmpty();
    assertThat(taken.changes).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"friends.*", "links.*.to", "named.*", "circles.*.*", "byName.*.to"})
  void inParquet(String path) throws Exception {
    // If the notes were read, they would be over a record's limit.
    String query =
        """
        SELECT n AS who, ['f' || i for i in range(n)] AS friends,
          [{'note': repeat('x', CASE f WHEN 'f7' THEN 2000000 ELSE 1 END), 'to': f} for f in friends] AS links,
          map(range(n), friends) AS named, [friends[:1], [], NULL, friends[2:]] AS circles,
          map(friends, links) AS byName
        FROM (VALUES (2), (0), (2500), (1)) t(n)""";
    Path file = Writers.parquet(folder.resolve("users.parquet"), query, "");
    check(ReadResult.from(file, "source=who target=" + path));
    // A name that is wrong does not make the list look empty.
    Path two = Writers.parquet(folder.resolve("two.parquet"), query + " WHERE n = 2", "");
    assertThatThrownBy(() -> ReadResult.from(two, "source=who target=" + path + ".misspelt"))
        .hasMessageContaining("--fields");
  }

  @ParameterizedTest
  @ValueSource(strings = {"friends.*", "links.*.to", "named.*"})
  void inAvro(String path) throws IOException {
    Schema schema =
        Writers.schema(
            Writers.record(
                    "User",
                    "friends:{'type':'array','items':'string'}; links:{'type':'array','items':L};"
                        + "named:{'type':'map','values':'string'}; who:'int'")
                .replace(":L", ":" + Writers.record("Link", "to:'string'")));
    List<byte[]> records = new ArrayList<>();
    for (int user : USERS) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      var out = EncoderFactory.get().directBinaryEncoder(bytes, null);
      for (String field : List.of("friends", "links", "named")) {
        for (String friend : friendsOf(path.startsWith(field) ? user : 20).toList()) {
          out.writeLong(1);
          if (field.equals("named")) {
            out.writeString("name of " + friend);
          }
          out.writeString(friend);
        }
        out.writeLong(0);
      }
      out.writeInt(user);
      records.add(bytes.toByteArray());
    }
    check(
        ReadResult.from(
            Writers.avroBlocks(schema, "deflate", records), "source=who target=" + path));
    check(ReadResult.from(Writers.bare(schema), "source=who target=" + path, records));
  }

  @ParameterizedTest
  @ValueSource(strings = {"friends.*", "links.*.to", "named.*"})
  void inProtobuf(String path) throws IOException {
    String text =
        """
        syntax = "proto3";
        message Link { string to = 1; }
        message User {
          repeated string friends = 1; repeated Link links = 2; map<string, string> named = 3;
          int32 who = 4;
        }""";
    List<byte[]> records = new ArrayList<>();
    for (int user : USERS) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      CodedOutputStream out = CodedOutputStream.newInstance(bytes);
      for (String friend : friendsOf(user).toList()) {
        String sized = (char) friend.length() + friend;
        out.writeString(1, friend);
        out.writeString(2, "\n" + sized);
        if (path.startsWith("named")) {
          out.writeString(3, "\n" + sized + "\u0012" + sized);
        }
      }
      out.writeInt32(4, user);
      out.flush();
      records.add(bytes.toByteArray());
    }
    SchemaText schema = new SchemaText("PROTOBUF", text, Map.of(), "User");
    check(ReadResult.from(schema, "source=who target=" + path, records));
  }

  @Test
  void aListInAFileMayBeLongerThanARecord() throws Exception {
    String query = "SELECT 1 AS who, [md5(i::TEXT) for i in range(50000)] AS friends";
    Path parquet = Writers.parquet(folder.resolve("hub.parquet"), query, "");
    assertThat(ReadResult.from(parquet, "source=who target=friends.*").changes).hasSize(50_000);
    Schema schema =
        Writers.schema(
            Writers.record("User", "who:'int'; friends:{'type':'array','items':'string'}"));
    List<String> friends = friendsOf(50_000).map(id -> "x".repeat(30) + id).toList();
    byte[] avro = Writers.avroFile(schema, "null", List.of(Map.of("who", 1, "friends", friends)));
    assertThat(ReadResult.from(avro, "source=who target=friends.*").changes).hasSize(50_000);
  }
}
