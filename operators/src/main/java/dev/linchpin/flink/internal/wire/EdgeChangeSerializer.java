package dev.linchpin.flink.internal.wire;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.EdgeChange;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInfoFactory;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Serializes an {@link EdgeChange}. */
public final class EdgeChangeSerializer extends ValueSerializer<EdgeChange> {
  public static final TypeInformation<EdgeChange> TYPE =
      new ValueType<>(EdgeChange.class, new EdgeChangeSerializer());

  private static final long serialVersionUID = 1;

  // The positions are the stored codes.
  private static final List<Op> OPS = List.of(Op.ADD, Op.REMOVE, Op.ADD_VERTEX, Op.REMOVE_VERTEX);
  // Added to the code if an edge id follows the other fields.
  private static final int WITH_EDGE_ID = 4;

  @Override
  public void serialize(EdgeChange change, DataOutputView out) throws IOException {
    out.writeByte(OPS.indexOf(change.op()) + (change.edgeId().isPresent() ? WITH_EDGE_ID : 0));
    Fields.writeText(change.source(), out);
    Fields.writeText(change.target(), out);
    out.writeDouble(change.weight());
    Fields.writeText(change.graph(), out);
    out.writeLong(change.time().orElse(ChangeColumns.NO_TIME));
    if (change.edgeId().isPresent()) {
      Fields.writeText(change.edgeId().get(), out);
    }
  }

  @Override
  public EdgeChange deserialize(DataInputView in) throws IOException {
    int code = in.readByte();
    EdgeChange change =
        EdgeChange.of(OPS.get(code % WITH_EDGE_ID), Fields.readText(in), Fields.readText(in))
            .withWeight(in.readDouble())
            .withGraph(Fields.readText(in));
    long time = in.readLong();
    change = code < WITH_EDGE_ID ? change : change.withEdgeId(Fields.readText(in));
    return time == ChangeColumns.NO_TIME ? change : change.withTime(time);
  }

  @Override
  public TypeSerializerSnapshot<EdgeChange> snapshotConfiguration() {
    return new Snapshot();
  }

  /** Names this format in saved state. */
  public static final class Snapshot extends SimpleTypeSerializerSnapshot<EdgeChange> {
    /** Flink calls this when it restores. */
    public Snapshot() {
      super(EdgeChangeSerializer::new);
    }
  }

  /** Lets Flink find the serializer from the class. */
  public static final class Factory extends TypeInfoFactory<EdgeChange> {
    @Override
    public TypeInformation<EdgeChange> createTypeInfo(
        Type type, Map<String, TypeInformation<?>> generics) {
      return TYPE;
    }
  }
}
