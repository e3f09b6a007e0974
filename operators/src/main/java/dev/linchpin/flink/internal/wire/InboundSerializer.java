package dev.linchpin.flink.internal.wire;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.Origins;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/** Serializes the messages to the keyed operator. */
public final class InboundSerializer extends ValueSerializer<Inbound> {
  public static final TypeInformation<Inbound> TYPE =
      new ValueType<>(Inbound.class, new InboundSerializer());

  private static final long serialVersionUID = 1;

  // The positions are the stored tags. Unaligned checkpoints hold all but the shards' messages.
  private static final List<Class<?>> TYPES =
      Stream.concat(
              Stream.of(
                  Inbound.Changes.class,
                  Inbound.Rejection.class,
                  Inbound.Skipped.class,
                  Inbound.Ask.class,
                  Inbound.LastTime.class,
                  Inbound.Filtered.class,
                  Inbound.Captured.class,
                  Inbound.SnapshotPart.class,
                  Inbound.FileEntry.class),
              Stream.of(ShardMessage.class.getPermittedSubclasses()))
          .toList();
  private static final List<RecordCodec> CODECS = TYPES.stream().map(RecordCodec::new).toList();

  private static final int NO_ORIGINS = 0;
  // Formats 1 and 2 have these.
  private static final int ORIGINS_BY_ROW = 1;
  private static final int ORIGINS = 2;

  @Override
  public void serialize(Inbound message, DataOutputView out) throws IOException {
    int tag = TYPES.indexOf(message.getClass());
    out.writeByte(tag);
    if (message instanceof Inbound.Changes changes) {
      writeChanges(changes, out);
    } else if (message instanceof Inbound.Captured captured) {
      CapturedMessages.write(captured, out);
    } else {
      CODECS.get(tag).write(message, out);
    }
  }

  @Override
  public Inbound deserialize(DataInputView in) throws IOException {
    int tag = in.readByte();
    if (tag < 0 || tag >= TYPES.size()) {
      throw new IOException("unknown message kind " + tag);
    }
    if (TYPES.get(tag) == Inbound.Changes.class) {
      return readChanges(in);
    }
    return TYPES.get(tag) == Inbound.Captured.class
        ? CapturedMessages.read(in)
        : (Inbound) CODECS.get(tag).read(in);
  }

  private static void writeChanges(Inbound.Changes changes, DataOutputView out) throws IOException {
    Origins origins = changes.origins();
    Fields.writeText(changes.graph(), out);
    Fields.writeBytes(changes.columns().toBytes(), out);
    out.writeBoolean(changes.initial());
    out.writeByte(origins == null ? NO_ORIGINS : ORIGINS);
    if (origins != null) {
      Fields.writeBytes(origins.toBytes(), out);
    }
  }

  private static Inbound.Changes readChanges(DataInputView in) throws IOException {
    String graph = Fields.readText(in);
    ChangeColumns columns = ChangeColumns.fromBytes(Fields.readBytes(in));
    return new Inbound.Changes(graph, columns, in.readBoolean(), readOrigins(columns.size(), in));
  }

  private static @Nullable Origins readOrigins(int rows, DataInputView in) throws IOException {
    int form = in.readByte();
    if (form != ORIGINS_BY_ROW) {
      return form == NO_ORIGINS ? null : Origins.fromBytes(Fields.readBytes(in));
    }
    Origins origins = new Origins();
    String prefix = "";
    for (int row = 0; row < rows; row++) {
      prefix = in.readBoolean() ? Fields.readText(in) : prefix;
      origins.add(prefix, in.readLong());
    }
    return origins;
  }

  @Override
  public TypeSerializerSnapshot<Inbound> snapshotConfiguration() {
    return new Snapshot();
  }

  /** Names this format in saved state. */
  public static final class Snapshot extends SimpleTypeSerializerSnapshot<Inbound> {
    /** Flink calls this when it restores. */
    public Snapshot() {
      super(InboundSerializer::new);
    }
  }
}
