package dev.linchpin.connectors.file.applied;

import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.state.ChecksummedValue;
import dev.linchpin.flink.internal.wire.InboundSerializer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamUtils;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Keeps the entries of {@link AppliedFiles} in keyed state, and passes all else on. A source's own
 * state would be written whole at every checkpoint, and keyed state is written as it changes.
 *
 * <p>A source cannot read keyed state. So this runs in the source's slot, and hands it the entries
 * when it opens.
 */
// Flink opens it before any record arrives.
@SuppressWarnings("NullAway.Init")
public final class AppliedFilesOperator extends AbstractStreamOperator<Inbound>
    implements OneInputStreamOperator<Inbound, Inbound> {
  private static final long serialVersionUID = 1;
  private static final String KEY = "files";
  private static final int LAST_IN_BLOCK = 1023;
  private static final Map<String, CompletableFuture<List<byte[]>>> RESTORED =
      new ConcurrentHashMap<>();

  private final String run;
  private transient MapState<Integer, byte[]> entries;

  private AppliedFilesOperator(String run) {
    this.run = run;
  }

  /** Adds it after the file source of this run. */
  public static SingleOutputStreamOperator<Inbound> after(
      DataStream<Inbound> source, String run, String uid) {
    SingleOutputStreamOperator<Inbound> kept =
        DataStreamUtils.reinterpretAsKeyedStream(source, message -> KEY, Types.STRING)
            .transform(uid, InboundSerializer.TYPE, new AppliedFilesOperator(run))
            .uid(uid)
            .setParallelism(1);
    source.getTransformation().setCoLocationGroupKey(uid);
    kept.getTransformation().setCoLocationGroupKey(uid);
    return kept;
  }

  /** Waits for the entries that the operator of this run has restored. */
  public static List<byte[]> restored(String run) throws InterruptedException, ExecutionException {
    CompletableFuture<List<byte[]>> handed = handOver(run);
    try {
      return handed.get();
    } finally {
      RESTORED.remove(run, handed);
    }
  }

  @Override
  public void open() throws Exception {
    entries = getRuntimeContext().getMapState(ChecksummedValue.map("applied-files", Types.INT));
    setCurrentKey(KEY);
    List<byte[]> restored = new ArrayList<>();
    entries.values().forEach(restored::add);
    restored.removeIf(bytes -> bytes.length == 0);
    handOver(run).complete(restored);
  }

  @Override
  public void processElement(StreamRecord<Inbound> record) throws Exception {
    if (record.getValue() instanceof Inbound.FileEntry entry) {
      entries.put(2 * entry.number(), entry.sealed());
      // RocksDB merges only tables whose keys overlap, and a checkpoint lists every table.
      entries.put(2 * (entry.number() | LAST_IN_BLOCK) + 1, new byte[0]);
    } else {
      output.collect(record);
    }
  }

  /** The next attempt must not be handed what this one restored. */
  @Override
  public void close() throws Exception {
    RESTORED.remove(run);
    super.close();
  }

  private static CompletableFuture<List<byte[]>> handOver(String run) {
    return RESTORED.computeIfAbsent(run, unused -> new CompletableFuture<>());
  }
}
