package dev.linchpin.flink.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.output.Answers;
import dev.linchpin.flink.internal.state.ByteOutput;
import dev.linchpin.flink.internal.state.ChecksummedValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.typeutils.runtime.kryo.KryoSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.util.InstantiationUtil;
import org.junit.jupiter.api.Test;

class SerializersTest {
  private static final String ODD = "\ud800 \u0000\u00e9";

  @Test
  void changesRoundTrip() throws IOException {
    assertRoundTrips(
        EdgeChange.class,
        List.of(
            EdgeChange.add(ODD, "").withWeight(-0.5).withTime(-1).withGraph(ODD),
            EdgeChange.remove(1, 2),
            EdgeChange.add(1, 2).withEdgeId(ODD).withTime(3),
            EdgeChange.removeEdge("c1").withGraph("g"),
            EdgeChange.addVertex("007"),
            EdgeChange.removeVertex("7")));
  }

  @Test
  void anEdgeIdOutlivesJavaSerialization() throws Exception {
    EdgeChange change = EdgeChange.add(1, 2).withEdgeId("c1").withWeight(2);
    assertThat(InstantiationUtil.clone(change))
        .isEqualTo(change)
        .isNotEqualTo(change.withEdgeId("c2"));
  }

  @Test
  void aRootOutlivesBothSerializations() throws Exception {
    Question question = Question.whatIfVertices(List.of("a"), 3).withRoot(ODD).withId("q").atEnd();
    assertThat(InstantiationUtil.clone(question))
        .isEqualTo(question)
        .isNotEqualTo(question.withRoot("b"));
    assertRoundTrips(Question.class, List.of(question, question.withRoot(""), Question.summary()));
  }

  @Test
  void everyKindOfEventRoundTrips() throws IOException {
    List<LinchpinEvent> events = new ArrayList<>();
    try (DynamicGraph graph =
        DynamicGraph.builder().analyses(Analysis.values()).directed(true).maxDegree(3).build()) {
      for (ChangeBatch batch :
          List.of(
              new ChangeBatch().add(1, 2, 0.5).add(2, 3).add(3, 1).add("4", ODD).addVertex(9),
              new ChangeBatch().add(3, 4).removeVertex(9).remove(1, 2),
              new ChangeBatch().add(7, 8).add(7, 9).add(7, 10).add(7, 11),
              new ChangeBatch().remove(7, 8))) {
        graph.apply(batch, event -> events.add(new LinchpinEvent.Changed(ODD, 1, event)));
      }
      events.add(new LinchpinEvent.WindowClosed("g", 1, 5, null, null, graph.summary()));
      Instant start = Instant.ofEpochMilli(-7);
      events.add(new LinchpinEvent.WindowClosed("g", 2, 0, start, Instant.EPOCH, graph.summary()));
      events.add(new LinchpinEvent.Rejected("g", "late", "here", ODD));
      for (Question question :
          List.of(
              Question.connected("1", ODD).withId("q").withGraph("g").afterWindow(3),
              Question.biconnected("1", "absent"),
              Question.sameScc("1", "2"),
              Question.component("1", 2),
              Question.summary(),
              Question.weakSpots(3),
              Question.weakSpots("1", 3),
              Question.twoEdgeConnected("1", "2"),
              Question.path("1", ODD),
              Question.whatIfVertices(List.of("3", "2"), 5),
              Question.whatIfEdges(List.of("3", "4"), 5).withRoot("1"),
              Question.separators("1", ODD))) {
        events.add(Answers.of(question, graph, 2));
      }
    }
    assertRoundTrips(LinchpinEvent.class, events);
  }

  @Test
  void storedValuesShowDamageAndNewerFormats() throws IOException {
    ByteOutput contents = new ByteOutput(8);
    contents.writeLong(42);
    byte[] sealed = ChecksummedValue.seal(contents);
    assertThat(ChecksummedValue.open(sealed).readLong()).isEqualTo(42);

    sealed[0] = 4;
    assertThatThrownBy(() -> ChecksummedValue.open(sealed)).hasMessageContaining("damaged");

    CRC32C crc = new CRC32C();
    crc.update(sealed, 0, sealed.length - 4);
    ByteBuffer.wrap(sealed).putInt(sealed.length - 4, (int) crc.getValue());
    assertThatThrownBy(() -> ChecksummedValue.open(sealed))
        .hasMessageContaining("format 4, from a newer");
  }

  /** With the serializer that Flink finds when Kryo is forbidden, and with Kryo. */
  private static <T> void assertRoundTrips(Class<T> type, List<T> values) throws IOException {
    SerializerConfigImpl config = new SerializerConfigImpl();
    config.setGenericTypes(false);
    TypeSerializer<T> own = TypeInformation.of(type).createSerializer(config);
    TypeSerializer<T> kryo = new KryoSerializer<>(type, new SerializerConfigImpl());
    assertRoundTrips(own, values);
    assertRoundTrips(kryo, values);
    assertRoundTrips(kryo, values.stream().map(value -> copyByBytes(own, value)).toList());
    assertThat(values.stream().map(kryo::copy)).containsExactlyElementsOf(values);
  }

  private static <T> T copyByBytes(TypeSerializer<T> serializer, T value) {
    try {
      return InstantiationUtil.deserializeFromByteArray(
          serializer, InstantiationUtil.serializeToByteArray(serializer, value));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static <T> void assertRoundTrips(TypeSerializer<T> serializer, List<T> values)
      throws IOException {
    ByteOutput out = new ByteOutput(64);
    for (T value : values) {
      serializer.serialize(value, out);
    }
    DataInputDeserializer in = new DataInputDeserializer(out.getCopyOfBuffer());
    TypeSerializer<T> restored = serializer.snapshotConfiguration().restoreSerializer();
    for (T value : values) {
      assertThat(restored.deserialize(in)).isEqualTo(value);
    }
    assertThat(in.available()).isZero();
  }
}
