package dev.linchpin.flink.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.Summary;
import dev.linchpin.flink.LinchpinEvent;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Map;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.core.memory.DataOutputViewStreamWrapper;
import org.junit.jupiter.api.Test;

/** What later analyses and event shapes meet in the Flink API. */
class DescribedEventsTest {
  private final EventSerializer serializer = new EventSerializer();

  @Test
  void aSummaryKeepsACountThatHasNoAccessor() throws IOException {
    Summary summary = Summary.of(Map.of("edges", 5_000_000_000L, "triangles", 7));
    LinchpinEvent closed = new LinchpinEvent.WindowClosed("g", 7, 1, null, null, summary);
    DataOutputSerializer out = new DataOutputSerializer(64);
    serializer.serialize(closed, out);

    assertThat(serializer.deserialize(new DataInputDeserializer(out.getCopyOfBuffer())))
        .isEqualTo(closed);
    assertThat(summary.counts()).isEqualTo(Map.of("edges", 5_000_000_000L, "triangles", 7));
  }

  @Test
  void anEventOfAnotherShapeThanItsTypeFailsByName() {
    LinchpinEvent event =
        new LinchpinEvent.Changed("g", 1, new GraphEvent.CutVertex(EventType.BRIDGE_ADDED, "a"));

    assertThatThrownBy(() -> serializer.serialize(event, new DataOutputSerializer(64)))
        .hasMessage("CutVertex[type=BRIDGE_ADDED, vertex=a] is not a Bridge");
  }

  @Test
  void aFullBufferFailsAsFlinkExpectsWhereverItEnds() throws IOException {
    LinchpinEvent event =
        new LinchpinEvent.Changed("g", 1, new GraphEvent.Membership(EventType.BLOCK_LEFT, "a", 4));
    DataOutputSerializer whole = new DataOutputSerializer(64);
    serializer.serialize(event, whole);

    for (int room = 0; room < whole.length(); room++) {
      ByteBuffer buffer = ByteBuffer.allocate(room);
      OutputStream limited =
          new OutputStream() {
            @Override
            public void write(int value) throws IOException {
              if (!buffer.hasRemaining()) {
                throw new EOFException();
              }
              buffer.put((byte) value);
            }
          };
      assertThatThrownBy(
              () -> serializer.serialize(event, new DataOutputViewStreamWrapper(limited)))
          .isInstanceOf(EOFException.class);
    }
  }
}
