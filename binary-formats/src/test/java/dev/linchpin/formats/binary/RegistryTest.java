package dev.linchpin.formats.binary;

import static dev.linchpin.formats.binary.Writers.framed;
import static dev.linchpin.formats.binary.Writers.hex;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import dev.linchpin.formats.RecordParser;
import dev.linchpin.formats.TopicRecord;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.UnavailableException;
import dev.linchpin.formats.schema.RegistryAccess;
import dev.linchpin.formats.schema.SchemaText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegistryTest {
  private static final String EDGE = Writers.record("Edge", "source:'long'; target:'long'");
  private static final String GUID = "123e4567-e89b-12d3-a456-426614174000";
  private static final byte[] ONE_TWO = framed(1, hex("0204"));

  @AutoClose private final FakeRegistry registry = new FakeRegistry();

  RegistryTest() throws IOException {
    registry.put("/schemas/ids/1", null, EDGE);
  }

  private RecordParser parser(String options, String... settings) throws IOException {
    return parserOf(registry.url(), options, settings);
  }

  private static RecordParser parserOf(String url, String options, String... settings)
      throws IOException {
    return parserOf(access(url, settings), options);
  }

  private static RecordParser parserOf(RegistryAccess access, String options) throws IOException {
    return new RecordParser("topic", ReadResult.options(options), access);
  }

  private RecordParser rejecting(String... ids) throws IOException {
    return parserOf(
        RegistryAccess.of(registry.url(), Map.of("max.wait.ms", "200"), "friends", List.of(ids)),
        "");
  }

  private static RegistryAccess access(String url, String... settings) {
    Map<String, String> given =
        Stream.of(settings)
            .map(each -> each.split("=", 2))
            .collect(Collectors.toMap(each -> each[0], each -> each[1]));
    return RegistryAccess.of(url, given, "friends", List.of());
  }

  private static ReadResult send(RecordParser parser, byte[]... values) throws IOException {
    return new ReadResult().send(parser, List.of(values));
  }

  @Test
  void eachRecordIsReadByItsOwnSchemaWhichIsFetchedOnce() throws IOException {
    registry.put("/subjects/Id/versions/1", null, Writers.record("Id", "id:'string'"));
    registry.put(
        "/subjects/Pair/versions/1", null, Writers.record("Pair", "to:'Id'; from:'Id'"), "Id");
    registry.put(
        "/schemas/ids/2", "AVRO", Writers.record("Edge", "op:'string'; link:'Pair'"), "Pair", "Id");
    registry.put("/schemas/ids/3", "JSON", "{}", "unfetched");
    byte[] second = framed(2, hex("022d 0262 0261"));
    byte[] json = "{\"from\":5,\"to\":6}".getBytes(UTF_8);
    assertThat(send(parser(""), ONE_TWO, framed(3, json), json, ONE_TWO).clean())
        .isEqualTo("+1>2 +5>6 +5>6 +1>2");
    registry.requests.clear();
    assertThat(send(parser("source=link.from.id target=link.to.id"), second, second).clean())
        .isEqualTo("-a>b -a>b");
    assertThat(registry.requests).hasSize(3).doesNotHaveDuplicates();
  }

  @Test
  void aSchemaIsNamedByIdOrGuidInAPrefixOrAHeader() throws IOException {
    registry.put(
        "/subjects/acme%2Fid.proto/versions/1",
        "PROTOBUF", "syntax = 'proto3'; package acme; message Id { int32 id = 1; }");
    String text =
        """
        syntax = 'proto3'; import 'acme/id.proto';
        message First { int32 from = 1; int32 to = 2; }
        enum Between { X = 0; }
        message Outer { map<string, string> m = 1; message Skipped {} message Inner { acme.Id to = 1; acme.Id from = 2; } }""";
    registry.put("/schemas/ids/2", "PROTOBUF", text, "acme/id.proto");
    registry.put("/schemas/guids/" + GUID, "PROTOBUF", text, "acme/id.proto");
    RecordParser parser = parser("");
    ReadResult taken = new ReadResult();
    for (String name : List.of("0000000002", "01" + GUID.replace("-", ""))) {
      for (List<String> parts :
          List.of(
              List.of("00", "0801 1002"),
              List.of("0200", "0801 1002"),
              List.of("040202", "0a020802 12020801"))) {
        taken.send(parser, new TopicRecord(null, hex(name + parts.get(0) + parts.get(1))));
        taken.send(
            parser, new TopicRecord(null, hex(parts.get(1)), null, hex(name + parts.get(0))));
      }
    }
    // This payload starts as a frame would.
    registry.put(
        "/schemas/ids/3",
        null,
        Writers.record("E", "pad:{'type':'fixed','name':'F','size':5}; from:'int'; to:'int'"));
    taken.send(parser, new TopicRecord(null, ONE_TWO, null, framed(3)));
    assertThat(taken.clean()).isEqualTo("+1>2 ".repeat(13).strip());
    assertThat(
            send(parser, framed(2, hex("0208")), framed(2, hex("feffffff07")), framed(2))
                .rejections)
        .hasSize(3);
  }

  @Test
  void anEditionIsFetchedAsADescriptor() throws IOException {
    FileDescriptorProto.Builder file =
        FileDescriptorProto.newBuilder()
            .setSyntax("editions")
            .setEdition(com.google.protobuf.DescriptorProtos.Edition.EDITION_2023);
    var unused = Writers.protoText(Writers.schema(EDGE), file);
    registry.put("/schemas/ids/2", "PROTOBUF", "edition = '2023';");
    registry.put(
        "/schemas/ids/2?format=serialized",
        "PROTOBUF",
        Base64.getEncoder().encodeToString(file.build().toByteArray()));
    assertThat(send(parser(""), framed(2, hex("00 0802 a80104"))).clean()).isEqualTo("+1>2");
  }

  @Test
  void aKeyNamesOneEdgeWhateverItsSchemasId() throws IOException {
    registry.put("/schemas/ids/2", null, Writers.record("Key", "id:'int'; graph:'string'"));
    registry.put("/schemas/ids/3", null, Writers.record("Key", "id:'long'; graph:'string'"));
    registry.put("/schemas/ids/4", null, "'string'");
    RecordParser parser = parser("edge=@key");
    ReadResult taken = new ReadResult();
    taken.send(parser, new TopicRecord(framed(2, hex("0e046575")), null));
    taken.send(parser, new TopicRecord(hex("0e046575"), null, framed(3), null));
    taken.send(parser, new TopicRecord(framed(4, hex("0261")), ONE_TWO));
    taken.send(parser, new TopicRecord(hex("00000000000000ff"), null));
    String removal = "-#{\"id\":7,\"graph\":\"eu\"}/eu";
    assertThat(taken.changes).containsExactly(removal, removal, "+1>2#a", "-#0x00000000000000ff");
  }

  @Test
  void aSchemaThatIsOnlyAPublicImportHasThatFilesMessages(@TempDir Path folder) throws IOException {
    String edges =
        "syntax = 'proto3'; package acme; message First { int32 from = 1; int32 to = 2; }"
            + " message Second { int32 to = 1; int32 from = 2; }";
    registry.put("/subjects/edges.proto/versions/1", "PROTOBUF", edges);
    String wrapper = "import public \"edges.proto\";";
    registry.put("/schemas/ids/2", "PROTOBUF", "syntax = 'proto3'; " + wrapper, "edges.proto");
    registry.put("/schemas/ids/3", "PROTOBUF", "import 'edges.proto';", "edges.proto");
    byte[] first = hex("00 0801 1002");
    ReadResult taken =
        send(parser(""), framed(2, first), framed(2, hex("0202 0801 1002")), framed(3, first));
    assertThat(taken.changes).containsExactly("+1>2", "+2>1");
    assertThat(taken.rejections).singleElement().asString().contains("name no message");

    Files.writeString(folder.resolve("edges.proto"), edges.replace('\'', '"'));
    Path file = Files.writeString(folder.resolve("topic.proto"), wrapper);
    assertThat(
            ReadResult.from(SchemaText.load(file + "#Second"), "", List.of(hex("0801 1002")))
                .clean())
        .isEqualTo("+2>1");
  }

  @Test
  void theSubjectChoosesTheContextOfASchemaAndOfItsReferences() throws IOException {
    String path = "/schemas/ids/1?subject=friends-value";
    registry.put(path, null, Writers.record("Edge", "link:'Pair'"), "Pair");
    registry.setSubject(path, ":.eu:friends-value");
    registry.put(
        "/subjects/%3A.eu%3APair/versions/1", null, Writers.record("Pair", "to:'int'; from:'int'"));
    registry.put("/schemas/ids/1?subject=friends-key", null, "'string'");
    // The default context has the id too, and must not stand in after one miss.
    for (int misses = 0; misses < 2; misses++) {
      registry.misses.set(misses);
      assertThat(send(parser("source=link.from target=link.to"), ONE_TWO).clean())
          .isEqualTo("+2>1");
    }
    TopicRecord keyed = new TopicRecord(framed(1, hex("0261")), ONE_TWO);
    assertThat(
            new ReadResult()
                .send(parser("source=link.from target=link.to edge=@key"), keyed)
                .clean())
        .isEqualTo("+2>1#a");
  }

  @Test
  void aSchemaOfAnotherSubjectIsFoundByItsId() throws IOException {
    registry.matchesSubjects = true;
    assertThat(send(parser("", "max.wait.ms=0"), ONE_TWO).clean()).isEqualTo("+1>2");
  }

  @Test
  void aSchemaThatIsUnknownForAWhileCostsNoRecord() throws IOException {
    registry.misses.set(3);
    ReadResult taken = new ReadResult().send(parser(""), Collections.nCopies(5000, ONE_TWO));
    assertThat(taken.rejections).isEmpty();
    assertThat(taken.changes).hasSize(5000);
    assertThat(taken.waits).singleElement().asString().contains("not know the schema 1");

    try (FakeRegistry lagging = new FakeRegistry()) {
      assertThat(send(parserOf(lagging.url() + "," + registry.url(), ""), ONE_TWO).clean())
          .isEqualTo("+1>2");
    }
  }

  @Test
  void aSchemaThatStaysUnknownStopsTheRunUntilItsIdIsNamed() throws IOException {
    registry.put("/schemas/ids/3", null, EDGE, "gone");
    assertThatThrownBy(() -> send(rejecting(), framed(9)))
        .isInstanceOf(InputException.class)
        .hasMessageEndingWith("--reject-unknown-schemas 9");
    assertThatThrownBy(() -> send(rejecting("9"), framed(9), framed(3)))
        .hasMessageContaining("subject 'gone'")
        .hasMessageEndingWith("--reject-unknown-schemas 9,3");
    ReadResult taken = send(rejecting("9", "3", "1"), framed(9), framed(3), ONE_TWO);
    assertThat(taken.changes).containsExactly("+1>2");
    assertThat(taken.rejections).hasSize(2);
    assertThat(taken.waits).isEmpty();
    assertThatThrownBy(() -> rejecting("nine")).hasMessageContaining("takes ids");
  }

  @Test
  void aKeyOfALongsLengthIsPlainOnlyAfterOneWait() throws IOException {
    registry.put("/schemas/ids/2", null, "'string'");
    registry.misses.set(2);
    TopicRecord framed = new TopicRecord(framed(2, hex("046162")), ONE_TWO);
    assertThat(new ReadResult().send(parser("edge=@key"), framed).clean()).isEqualTo("+1>2#ab");

    RecordParser parser = parser("edge=@key", "max.wait.ms=200");
    ReadResult taken = new ReadResult();
    for (String key : List.of("0000000007ffffff", "0000000008ffffff")) {
      taken.send(parser, new TopicRecord(hex(key), null));
    }
    assertThat(taken.clean()).isEqualTo("-#0x0000000007ffffff -#0x0000000008ffffff");
    assertThat(taken.waits).hasSize(1);
    assertThatThrownBy(() -> taken.send(parser, new TopicRecord(framed(8, hex("0261")), null)))
        .isInstanceOf(InputException.class);
  }

  /** The settings are only checked, so none of these hosts is looked up or connected to. */
  @Test
  void credentialsGoOverPlainHttpToLoopbackOnly() {
    for (String secret : List.of("basic.auth.user.info=a:s3cret", "bearer.auth.token=${env:T}")) {
      for (String urls :
          List.of(
              "http://registry.invalid:8081",
              "http://127.0.0.1.invalid",
              "http://localhost.invalid",
              "http://schema_registry.invalid",
              "https://registry.invalid,http://registry.invalid")) {
        assertThatThrownBy(() -> access(urls, secret))
            .hasMessageContaining("plain HTTP")
            .hasMessageNotContaining("s3cret");
      }
      String safe = "https://registry.invalid,http://localhost:1,http://127.0.0.2,http://[::1]:1";
      assertThat(access(safe, secret).urls()).hasSize(4);
    }
    assertThat(access("http://registry.invalid").urls()).hasSize(1);
  }

  @Test
  void aSchemaThatIsUnusableOrGivenUpRejectsItsRecordsAlone() throws IOException {
    registry.put("/schemas/ids/2", null, "{'type':'nonsense'}");
    registry.put("/schemas/ids/3", null, EDGE, "gone");
    registry.put("/schemas/ids/4", "PROTOBUF", "message A { ".repeat(100_000));
    byte[] withGuid = hex("01" + GUID.replace("-", ""));
    ReadResult taken =
        send(rejecting("all"), framed(9), framed(2), framed(3), framed(4), withGuid, ONE_TWO);
    assertThat(taken.changes).containsExactly("+1>2");
    assertThat(taken.rejections)
        .zipSatisfy(
            List.of(
                "not know the schema 9",
                "not a valid Avro schema",
                "subject 'gone'",
                "not a valid Protobuf schema",
                "not know the schema " + GUID),
            (reason, part) -> assertThat(reason).contains(part));
  }

  @Test
  void aFloodOfUnknownIdsIsSlowedAndCostsNoKnownRecord() throws IOException {
    RecordParser parser = rejecting("all");
    assertThat(new ReadResult().send(parser, Collections.nCopies(5000, framed(9))).rejections)
        .hasSize(5000);
    assertThat(registry.requests).hasSizeLessThan(5);

    long began = System.nanoTime();
    new ReadResult().send(parser, IntStream.range(1000, 1060).mapToObj(Writers::framed).toList());
    // Fifty a second. No machine is too slow for this.
    assertThat(Duration.ofNanos(System.nanoTime() - began)).isGreaterThan(Duration.ofSeconds(1));
    assertThat(send(parser, ONE_TWO).clean()).isEqualTo("+1>2");
  }

  @Test
  void aRegistryThatIsDownIsWaitedForAndRejectsNothing() throws IOException {
    registry.failures.addAll(List.of(503, 429, 500));
    ReadResult taken = send(parser(""), ONE_TWO);
    assertThat(taken.clean()).isEqualTo("+1>2");
    assertThat(taken.waits)
        .singleElement()
        .asString()
        .startsWith("waiting for the schema registry");

    FakeRegistry closed = new FakeRegistry();
    closed.close();
    assertThat(
            send(parserOf(closed.url() + "," + registry.url(), "", "max.wait.ms=0"), ONE_TWO)
                .clean())
        .isEqualTo("+1>2");
    assertThatThrownBy(() -> send(parserOf(closed.url(), "", "max.wait.ms=200"), ONE_TWO))
        .isInstanceOf(UnavailableException.class);

    // A proxy's page, while the registry behind it is away.
    RecordParser parser = parser("");
    send(parser, ONE_TWO);
    registry.put("/schemas/ids/2", null, EDGE);
    registry.failures.add(404);
    assertThat(send(parser, framed(2, hex("0204"))).clean()).isEqualTo("+1>2");
  }

  @Test
  void aRefusalOrAWrongUrlFailsAndShowsNoSecret() throws IOException {
    registry.authorization =
        "Basic " + Base64.getEncoder().encodeToString("ana:s3cret".getBytes(UTF_8));
    assertThat(
            send(
                    parser(
                        "",
                        "basic.auth.credentials.source=USER_INFO",
                        "basic.auth.user.info=ana:s3cret"),
                    ONE_TWO)
                .clean())
        .isEqualTo("+1>2");
    assertThatThrownBy(() -> send(parser("", "bearer.auth.token=s3cret"), ONE_TWO))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("refuses us (HTTP 401)")
        .hasMessageNotContaining("s3cret");
    registry.authorization = "Bearer s3cret";
    assertThatThrownBy(
            () ->
                send(parserOf(registry.url() + "/wrong", "", "bearer.auth.token=s3cret"), ONE_TWO))
        .hasMessageContaining("check the URL");
    assertThatThrownBy(() -> parserOf("http://ana:s3cret@127.0.0.1", ""))
        .hasMessageContaining("--config")
        .hasMessageNotContaining("s3cret");
    assertThatThrownBy(() -> parser("", "pasword=s3cret"))
        .hasMessageContaining("registry.pasword")
        .hasMessageNotContaining("s3cret");
    assertThat(
            RegistryAccess.of(registry.url(), Map.of("bearer.auth.token", "s3cret"), "", List.of())
                .toString())
        .doesNotContain("s3cret");
  }

  @Test
  void tlsTakesTheStoresOfTheSettings(@TempDir Path folder) throws Exception {
    Path store = folder.resolve("store.p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    String words =
        " -genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1 -storepass s3cret -keystore store.p12";
    assertThat(
            new ProcessBuilder((keytool + words).split(" ", -1))
                .directory(folder.toFile())
                .start()
                .waitFor())
        .isZero();
    KeyStore keys = KeyStore.getInstance(store.toFile(), "s3cret".toCharArray());
    KeyManagerFactory own = KeyManagerFactory.getInstance("PKIX");
    own.init(keys, "s3cret".toCharArray());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(keys);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(own.getKeyManagers(), trust.getTrustManagers(), null);
    HttpsServer server = HttpsServer.create();
    server.setHttpsConfigurator(
        new HttpsConfigurator(context) {
          @Override
          public void configure(HttpsParameters connection) {
            javax.net.ssl.SSLParameters wanted = context.getDefaultSSLParameters();
            wanted.setNeedClientAuth(true);
            connection.setSSLParameters(wanted);
          }
        });
    String pem = Base64.getMimeEncoder().encodeToString(keys.getCertificate("mykey").getEncoded());
    Path authority =
        Files.writeString(
            folder.resolve("ca.pem"),
            "-----BEGIN CERTIFICATE-----\n" + pem + "\n-----END CERTIFICATE-----\n");

    try (FakeRegistry secured = new FakeRegistry(server)) {
      secured.put("/schemas/ids/1", null, EDGE);
      for (Path trusted : List.of(store, authority)) {
        RecordParser parser =
            parserOf(
                secured.url(),
                "",
                "ssl.truststore.location=" + trusted,
                "ssl.truststore.password=s3cret",
                "ssl.keystore.location=" + store,
                "ssl.keystore.password=s3cret");
        assertThat(send(parser, ONE_TWO).clean()).isEqualTo("+1>2");
      }
      assertThatThrownBy(() -> send(parserOf(secured.url(), ""), ONE_TWO))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("not trusted");
      assertThatThrownBy(
              () ->
                  send(
                      parserOf(
                          secured.url(),
                          "",
                          "ssl.truststore.location=" + authority,
                          "max.wait.ms=0"),
                      ONE_TWO))
          .isInstanceOf(UnavailableException.class);
      assertThatThrownBy(
              () ->
                  send(
                      parserOf(
                          secured.url(),
                          "",
                          "ssl.keystore.location=" + store,
                          "ssl.keystore.password=n0tit"),
                      ONE_TWO))
          .hasMessageContaining("ssl.keystore.location")
          .hasMessageNotContaining("n0tit");
    }
  }
}
