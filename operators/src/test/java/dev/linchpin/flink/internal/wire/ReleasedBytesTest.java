package dev.linchpin.flink.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.linchpin.core.Summary;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.Origins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshotSerializationUtil;
import org.apache.flink.api.java.typeutils.runtime.kryo.KryoSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.util.InstantiationUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What release 0.1.0 wrote for {@link ReleasedValues}, a line of hex for each. Savepoints hold such
 * bytes, so never write the files again: a new kind of value gets a file of its own.
 */
class ReleasedBytesTest {
  private static final Path RESOURCES = Path.of("src/test/resources");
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
    List<byte[]> lines = lines("format-1/" + name + ".hex");
    assertThat(lines).hasSameSizeAs(values);
    for (int i = 0; i < values.size(); i++) {
      if (values.get(i).toString().contains("Summary[")) {
        // It has more counts now, and a tag of its own.
        continue;
      }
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
            new DataInputDeserializer(lines("format-1/" + name + "-snapshot.hex").get(0)), LOADER);
    assertThat(
            serializer.snapshotConfiguration().resolveSchemaCompatibility(saved).isCompatibleAsIs())
        .as("compatible as it is")
        .isTrue();

    for (TypeSerializer<T> reader : List.of(serializer, saved.restoreSerializer())) {
      List<Object> read = new ArrayList<>();
      for (byte[] line : lines("format-1/" + name + ".hex")) {
        DataInputDeserializer in = new DataInputDeserializer(line);
        read.add(comparable(reader.deserialize(in)));
        assertThat(in.available()).isZero();
      }
      assertThat(read).isEqualTo(values.stream().map(ReleasedBytesTest::comparable).toList());
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("serializables")
  void readsTheJavaSerializedForm(String name, List<?> values) throws Exception {
    List<byte[]> lines = lines("format-1/" + name + "-java.hex");
    assertThat(lines).hasSameSizeAs(values);
    for (int i = 0; i < values.size(); i++) {
      Object read = InstantiationUtil.deserializeObject(lines.get(i), LOADER);
      assertThat(read).isEqualTo(values.get(i));
    }
  }

  @Test
  void readsWhatKryoWroteWithinAUsersType() throws IOException {
    assertThat(restore("kryo", new KryoSerializer<>(Object.class, new SerializerConfigImpl())))
        .containsExactly(
            EdgeChange.add("ana", "ana").withWeight(2).withTime(3).withGraph("g"),
            Question.connected("ana", "ben").withId("q").afterWindow(3));
  }

  @Test
  void readsASummaryThatKryoWrote() throws IOException {
    Summary summary = ReleasedValues.SUMMARY;
    assertThat(
            restore("kryo-summary", new KryoSerializer<>(Object.class, new SerializerConfigImpl())))
        .containsExactly(
            List.of(summary, "next", summary),
            new LinchpinEvent.WindowClosed("g", 12, 13, null, null, summary));
  }

  @Test
  void migratesASummaryThatFlinkStoredByItsComponents() throws IOException {
    SerializerConfigImpl config = new SerializerConfigImpl();
    config.setGenericTypes(false);

    assertThat(
            restore(
                "window-closed",
                TypeInformation.of(LinchpinEvent.WindowClosed.class).createSerializer(config)))
        .containsExactly(
            new LinchpinEvent.WindowClosed("g", 12, 13, null, null, ReleasedValues.SUMMARY));
  }

  @Test
  void readsTheEventOfCountsThatFormat2Had() throws IOException {
    assertThat(restore("counts", new EventSerializer()))
        .singleElement()
        .returns("g", LinchpinEvent::graph);
  }

  /** Migrates values of format 2 as a state backend does: read the old way, and write the new. */
  private static <T> List<T> restore(String name, TypeSerializer<T> serializer) throws IOException {
    TypeSerializerSnapshot<T> saved =
        TypeSerializerSnapshotSerializationUtil.readSerializerSnapshot(
            new DataInputDeserializer(lines("format-2/" + name + "-snapshot.hex").get(0)), LOADER);
    assertThat(
            serializer.snapshotConfiguration().resolveSchemaCompatibility(saved).isIncompatible())
        .isFalse();
    List<T> values = new ArrayList<>();
    for (byte[] line : lines("format-2/" + name + ".hex")) {
      DataInputDeserializer in = new DataInputDeserializer(line);
      DataOutputSerializer out = new DataOutputSerializer(64);
      serializer.serialize(saved.restoreSerializer().deserialize(in), out);
      assertThat(in.available()).isZero();
      values.add(serializer.deserialize(new DataInputDeserializer(out.getCopyOfBuffer())));
    }
    return values;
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
    return Files.readAllLines(RESOURCES.resolve(file)).stream()
        .map(HexFormat.of()::parseHex)
        .toList();
  }
}
