package dev.linchpin.flink.internal.wire;

import static dev.linchpin.flink.internal.wire.Fields.readBytes;
import static dev.linchpin.flink.internal.wire.Fields.readText;
import static dev.linchpin.flink.internal.wire.Fields.writeBytes;
import static dev.linchpin.flink.internal.wire.Fields.writeText;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.internal.ShardMessage;
import dev.linchpin.flink.internal.ShardMessage.Heritage;
import dev.linchpin.flink.internal.ShardMessage.HistoryPiece;
import dev.linchpin.flink.internal.ShardMessage.IdPiece;
import dev.linchpin.flink.internal.ShardMessage.LastSeed;
import dev.linchpin.flink.internal.ShardMessage.Passed;
import dev.linchpin.flink.internal.ShardMessage.Reached;
import dev.linchpin.flink.internal.ShardMessage.Refusal;
import dev.linchpin.flink.internal.ShardMessage.Relay;
import dev.linchpin.flink.internal.ShardMessage.Seed;
import dev.linchpin.flink.internal.ShardMessage.Seeded;
import dev.linchpin.flink.internal.ShardMessage.Share;
import dev.linchpin.flink.internal.ShardMessage.SpanPiece;
import dev.linchpin.flink.internal.ShardMessage.Split;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** The bytes of a {@link ShardMessage}: its kind, its graph, and its other fields. */
final class ShardMessages {
  @FunctionalInterface
  private interface Reader<M> {
    M read(String graph, DataInputView in) throws IOException;
  }

  private record Kind<M extends ShardMessage>(
      Class<M> type, Fields.Write<M> writer, Reader<M> reader) {
    void write(ShardMessage message, DataOutputView out) throws IOException {
      writer.to(type.cast(message), out);
    }
  }

  private static final List<Kind<?>> KINDS =
      List.of(
          new Kind<>(Split.class, ShardMessages::writeSplit, ShardMessages::readSplit),
          new Kind<>(
              Share.class,
              (share, out) -> {
                out.writeLong(share.slot());
                out.writeBoolean(share.initial());
                writeLongs(out, share.position(), share.arrival(), share.horizon());
                writeBytes(share.rows(), out);
              },
              (key, in) ->
                  new Share(
                      key,
                      in.readLong(),
                      in.readBoolean(),
                      in.readLong(),
                      in.readLong(),
                      in.readLong(),
                      readBytes(in))),
          new Kind<>(
              Relay.class,
              (relay, out) -> new InboundSerializer().serialize(relay.message(), out),
              (key, in) -> new Relay(key, new InboundSerializer().deserialize(in))),
          new Kind<>(
              Passed.class,
              (passed, out) -> {
                out.writeLong(passed.slot());
                writeBytes(passed.rows().toBytes(), out);
                out.writeBoolean(passed.removesVertex());
              },
              (graph, in) ->
                  new Passed(
                      graph,
                      in.readLong(),
                      ChangeColumns.fromBytes(readBytes(in)),
                      in.readBoolean())),
          new Kind<>(
              Reached.class,
              (reached, out) -> writeLongs(out, reached.shard(), reached.slot()),
              (graph, in) -> new Reached(graph, (int) in.readLong(), in.readLong())),
          new Kind<>(
              Refusal.class,
              (refusal, out) -> {
                out.writeLong(refusal.slot());
                writeText(refusal.event().reason(), out);
                writeText(refusal.event().location(), out);
                writeText(refusal.event().record(), out);
              },
              (graph, in) ->
                  new Refusal(
                      in.readLong(),
                      new LinchpinEvent.Rejected(graph, readText(in), readText(in), readText(in)))),
          new Kind<>(
              Seed.class,
              (seed, out) -> writeBytes(seed.rows(), out),
              (key, in) -> new Seed(key, readBytes(in))),
          new Kind<>(
              HistoryPiece.class,
              (piece, out) -> writeBytes(piece.bytes(), out),
              (key, in) -> new HistoryPiece(key, readBytes(in))),
          new Kind<>(
              LastSeed.class,
              (seed, out) -> {
                out.writeLong(seed.closedSlot());
                out.writeBoolean(seed.mayHaveRemoved());
              },
              (key, in) -> new LastSeed(key, in.readLong(), in.readBoolean())),
          new Kind<>(
              SpanPiece.class,
              (piece, out) -> writeBytes(piece.bytes(), out),
              (key, in) -> new SpanPiece(key, readBytes(in))),
          new Kind<>(
              Seeded.class,
              (seeded, out) -> {
                writeBytes(seeded.rows().toBytes(), out);
                out.writeBoolean(seeded.last());
              },
              (graph, in) ->
                  new Seeded(graph, ChangeColumns.fromBytes(readBytes(in)), in.readBoolean())),
          new Kind<>(
              IdPiece.class,
              (piece, out) -> writeBytes(piece.bytes(), out),
              (graph, in) -> new IdPiece(graph, readBytes(in))),
          new Kind<>(
              Heritage.class,
              (old, out) -> {
                writeLongs(out, old.window(), old.closedSlot(), old.position(), old.edges());
                Fields.writeList(old.tables(), out, Fields::writeText);
              },
              (graph, in) ->
                  new Heritage(
                      graph,
                      in.readLong(),
                      in.readLong(),
                      in.readLong(),
                      in.readLong(),
                      Fields.readList(in, Fields::readText))));

  private ShardMessages() {}

  static void write(ShardMessage message, DataOutputView out) throws IOException {
    int kind = 0;
    while (!KINDS.get(kind).type().isInstance(message)) {
      kind++;
    }
    out.writeByte(kind);
    writeText(message.graph(), out);
    KINDS.get(kind).write(message, out);
  }

  static ShardMessage read(DataInputView in) throws IOException {
    return KINDS.get(in.readByte()).reader().read(readText(in), in);
  }

  private static void writeSplit(Split split, DataOutputView out) throws IOException {
    ByteBuffer homes = ByteBuffer.allocate(Short.BYTES * split.homes().length);
    homes.asShortBuffer().put(split.homes());
    writeBytes(homes.array(), out);
    out.writeBoolean(split.initial());
    out.writeBoolean(split.ordered());
    out.writeLong(split.latest());
    Fields.writeList(split.parts(), out, Fields::writeBytes);
    InboundSerializer.writeOrigins(split.origins(), out);
  }

  private static Split readSplit(String graph, DataInputView in) throws IOException {
    byte[] stored = readBytes(in);
    short[] homes = new short[stored.length / Short.BYTES];
    ByteBuffer.wrap(stored).asShortBuffer().get(homes);
    return new Split(
        graph,
        in.readBoolean(),
        in.readBoolean(),
        in.readLong(),
        Fields.readList(in, Fields::readBytes),
        homes,
        InboundSerializer.readOrigins(homes.length, in));
  }

  private static void writeLongs(DataOutputView out, long... values) throws IOException {
    for (long value : values) {
      out.writeLong(value);
    }
  }
}
