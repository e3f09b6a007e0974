package dev.linchpin.flink.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.Origins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshotSerializationUtil;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.util.InstantiationUtil;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What release 0.1.0 wrote for {@link ReleasedValues}, a line of hex for each. Savepoints hold such
 * bytes, so never write the files again: a new kind of value gets a file of its own.
 */
class ReleasedBytesTest {
  private static final Path FORMAT_1 = Path.of("src/test/resources/format-1");
  private static final ClassLoader LOADER = ReleasedBytesTest.class.getClassLoader();

  static List<Arguments> serializers() {
    return List.of(
        arguments("changes", new EdgeChangeSerializer(), ReleasedValues.changes()),
        arguments("questions", new QuestionSerializer(), ReleasedValues.questions()),
        arguments("events", new EventSerializer(), ReleasedValues.events()),
        arguments("messages", new InboundSerializer(), ReleasedValues.messages()));
  }

  static List<Arguments> serializables() {
    return List.of(
        arguments("changes", ReleasedValues.changes()),
        arguments("questions", ReleasedValues.questions()));
  }

  /** The operators' own messages are only read in their old form. */
  static List<Arguments> usersSerializers() {
    return serializers().subList(0, 3);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("usersSerializers")
  <T> void writesTheSameBytes(String name, TypeSerializer<T> serializer, List<T> values)
      throws IOException {
    List<byte[]> lines = lines(name + ".hex");
    assertThat(lines).hasSameSizeAs(values);
    for (int i = 0; i < values.size(); i++) {
      DataOutputSerializer out = new DataOutputSerializer(64);
      serializer.serialize(values.get(i), out);
      assertThat(out.getCopyOfBuffer()).as("%s", values.get(i)).isEqualTo(lines.get(i));
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("serializers")
  <T> void restoresTheSnapshotAndReadsTheBytes(
      String name, TypeSerializer<T> serializer, List<T> values) throws IOException {
    TypeSerializerSnapshot<T> saved =
        TypeSerializerSnapshotSerializationUtil.readSerializerSnapshot(
            new DataInputDeserializer(lines(name + "-snapshot.hex").get(0)), LOADER);
    assertThat(
            serializer.snapshotConfiguration().resolveSchemaCompatibility(saved).isCompatibleAsIs())
        .as("compatible as it is")
        .isTrue();

    for (TypeSerializer<T> reader : List.of(serializer, saved.restoreSerializer())) {
      List<Object> read = new ArrayList<>();
      for (byte[] line : lines(name + ".hex")) {
        DataInputDeserializer in = new DataInputDeserializer(line);
        read.add(comparable(reader.deserialize(in)));
        assertThat(in.available()).isZero();
      }
      assertThat(read).isEqualTo(values.stream().map(ReleasedBytesTest::comparable).toList());
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("serializables")
  void keepsTheJavaSerializedForm(String name, List<?> values) throws Exception {
    List<byte[]> lines = lines(name + "-java.hex");
    assertThat(lines).hasSameSizeAs(values);
    for (int i = 0; i < values.size(); i++) {
      Object read = InstantiationUtil.deserializeObject(lines.get(i), LOADER);
      assertThat(read).isEqualTo(values.get(i));
      assertThat(InstantiationUtil.serializeObject(values.get(i))).isEqualTo(lines.get(i));
    }
  }

  /** Columns and origins have no {@code equals}, so a chunk is compared field by field. */
  private static Object comparable(Object value) {
    if (!(value instanceof Inbound.Changes chunk)) {
      return value;
    }
    ChangeColumns columns = chunk.columns();
    Origins origins = chunk.origins();
    List<Object> fields =
        new ArrayList<>(List.of(chunk.graph(), chunk.initial(), columns.expireBefore()));
    for (int row = 0; row < columns.size(); row++) {
      fields.add(
          List.of(
              columns.op(row),
              columns.sources().name(row),
              columns.targets().name(row),
              columns.weight(row),
              columns.time(row),
              origins == null ? "" : origins.location(row)));
    }
    return fields;
  }

  private static List<byte[]> lines(String file) throws IOException {
    return Files.readAllLines(FORMAT_1.resolve(file)).stream()
        .map(HexFormat.of()::parseHex)
        .toList();
  }
}
