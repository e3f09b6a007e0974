package dev.linchpin.flink.internal.wire;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.Origins;
import dev.linchpin.flink.internal.ShardMessage;
import java.io.IOException;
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
  private static final int CHANGES = 0;
  private static final int REJECTION = 1;
  private static final int SKIPPED = 2;
  private static final int ASK = 3;
  private static final int LAST_TIME = 4;
  private static final int FILTERED = 5;
  private static final int OF_SHARDS = 6;
  private static final int SNAPSHOT_PART = 7;
  private static final int FILE_ENTRY = 8;
  private static final int CAPTURED = 9;

  private static final int NO_ORIGINS = 0;
  // Formats 1 and 2 have these in unaligned checkpoints.
  private static final int ORIGINS_BY_ROW = 1;
  private static final int ORIGINS = 2;

  @Override
  public void serialize(Inbound message, DataOutputView out) throws IOException {
    if (message instanceof Inbound.Changes changes) {
      out.writeByte(CHANGES);
      Fields.writeText(changes.graph(), out);
      Fields.writeBytes(changes.columns().toBytes(), out);
      out.writeBoolean(changes.initial());
      writeOrigins(changes.origins(), out);
    } else if (message instanceof Inbound.Captured captured) {
      out.writeByte(CAPTURED);
      CapturedMessages.write(captured, out);
    } else if (message instanceof Inbound.Rejection rejection) {
      out.writeByte(REJECTION);
      Fields.writeText(rejection.reason(), out);
      Fields.writeText(rejection.location(), out);
      Fields.writeText(rejection.record(), out);
    } else if (message instanceof Inbound.Skipped skipped) {
      out.writeByte(SKIPPED);
      out.writeLong(skipped.count());
    } else if (message instanceof Inbound.Filtered filtered) {
      out.writeByte(FILTERED);
      out.writeLong(filtered.count());
    } else if (message instanceof Inbound.Ask ask) {
      out.writeByte(ASK);
      QuestionSerializer.INSTANCE.serialize(ask.question(), out);
    } else if (message instanceof Inbound.SnapshotPart part) {
      out.writeByte(SNAPSHOT_PART);
      Fields.writeText(part.graph(), out);
      Fields.writeText(part.stage().name(), out);
      Fields.writeBytes(part.rows().toBytes(), out);
      Fields.writeText(part.file(), out);
      Fields.writeText(part.remedy(), out);
    } else if (message instanceof Inbound.FileEntry entry) {
      out.writeByte(FILE_ENTRY);
      out.writeInt(entry.number());
      Fields.writeBytes(entry.sealed(), out);
    } else if (message instanceof ShardMessage ofShards) {
      out.writeByte(OF_SHARDS);
      ShardMessages.write(ofShards, out);
    } else {
      out.writeByte(LAST_TIME);
      Fields.writeText(message.graph(), out);
      out.writeLong(((Inbound.LastTime) message).time());
    }
  }

  @Override
  public Inbound deserialize(DataInputView in) throws IOException {
    int kind = in.readByte();
    return switch (kind) {
      case CHANGES -> {
        String graph = Fields.readText(in);
        ChangeColumns columns = ChangeColumns.fromBytes(Fields.readBytes(in));
        yield new Inbound.Changes(
            graph, columns, in.readBoolean(), readOrigins(columns.size(), in));
      }
      case REJECTION ->
          new Inbound.Rejection(Fields.readText(in), Fields.readText(in), Fields.readText(in));
      case CAPTURED -> CapturedMessages.read(in);
      case SKIPPED -> new Inbound.Skipped(in.readLong());
      case FILTERED -> new Inbound.Filtered(in.readLong());
      case ASK -> new Inbound.Ask(QuestionSerializer.INSTANCE.deserialize(in));
      case LAST_TIME -> new Inbound.LastTime(Fields.readText(in), in.readLong());
      case SNAPSHOT_PART ->
          new Inbound.SnapshotPart(
              Fields.readText(in),
              Inbound.SnapshotPart.Stage.valueOf(Fields.readText(in)),
              ChangeColumns.fromBytes(Fields.readBytes(in)),
              Fields.readText(in),
              Fields.readText(in));
      case FILE_ENTRY -> new Inbound.FileEntry(in.readInt(), Fields.readBytes(in));
      case OF_SHARDS -> ShardMessages.read(in);
      default -> throw new IOException("unknown message kind " + kind);
    };
  }

  static void writeOrigins(@Nullable Origins origins, DataOutputView out) throws IOException {
    out.writeByte(origins == null ? NO_ORIGINS : ORIGINS);
    if (origins != null) {
      Fields.writeBytes(origins.toBytes(), out);
    }
  }

  static @Nullable Origins readOrigins(int rows, DataInputView in) throws IOException {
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
