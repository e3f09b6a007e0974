package dev.linchpin.flink.internal.stream;

import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.graph.GraphTopology;
import dev.linchpin.flink.internal.wire.InboundSerializer;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.jspecify.annotations.Nullable;

/** Turns a user's streams into the one stream that the keyed operator reads. */
public final class UserStreams {
  private UserStreams() {}

  /** The changes as chunks, with the initial graph and the questions merged in. */
  public static DataStream<Inbound> combine(
      DataStream<EdgeChange> changes,
      @Nullable DataStream<EdgeChange> initial,
      @Nullable DataStream<Question> questions,
      Settings settings,
      String uid) {
    DataStream<Inbound> all = chunk(changes, false, settings, uid + "-chunk");
    if (initial != null) {
      DataStream<Inbound> chunks = chunk(initial, true, settings, uid + "-initial-chunk");
      all = merge(all, chunks, true, uid + "-initial");
    }
    if (questions != null) {
      DataStream<Inbound> asks =
          GraphTopology.follow(
              questions, questions.map(Inbound.Ask::new, InboundSerializer.TYPE), uid + "-ask");
      all = merge(all, asks, false, uid + "-questions");
    }
    return all;
  }

  private static DataStream<Inbound> chunk(
      DataStream<EdgeChange> changes, boolean initial, Settings settings, String uid) {
    int keyGroups = GraphTopology.keyGroups(changes.getExecutionEnvironment());
    Chunker chunker = new Chunker(initial, settings, keyGroups);
    return GraphTopology.follow(
        changes, changes.transform(uid, InboundSerializer.TYPE, chunker), uid);
  }

  private static DataStream<Inbound> merge(
      DataStream<Inbound> main, DataStream<Inbound> side, boolean first, String uid) {
    // Unaligned checkpoints allow no custom partitioner, and a KeyedStream would bring keyed state.
    DataStream<Inbound> byGraph =
        new DataStream<>(
            side.getExecutionEnvironment(),
            side.keyBy(Inbound::graph, Types.STRING).getTransformation());
    return GraphTopology.follow(
        main,
        main.connect(byGraph).transform(uid, InboundSerializer.TYPE, new SideInput(first)),
        uid);
  }
}
