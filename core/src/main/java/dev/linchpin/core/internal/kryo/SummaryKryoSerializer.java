package dev.linchpin.core.internal.kryo;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.ImmutableSerializer;
import dev.linchpin.core.Summary;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes a {@link Summary} within a user's type that Kryo serializes. Released state has its first
 * eleven components in the order of their names, and Kryo stores no names. So the named counts come
 * before those, behind a negative number, which the count of blocks never is.
 */
public final class SummaryKryoSerializer extends ImmutableSerializer<Summary> {
  /** Kryo calls this. */
  public SummaryKryoSerializer() {}

  @Override
  public void write(Kryo kryo, Output out, Summary summary) {
    out.writeVarInt(~summary.named().size(), false);
    for (Summary.Count count : summary.named()) {
      out.writeString(count.name());
      out.writeDouble(count.value());
    }
    out.writeVarInt(summary.blocks(), false);
    out.writeVarInt(summary.bridges(), false);
    out.writeVarInt(summary.components(), false);
    out.writeVarInt(summary.cutVertices(), false);
    out.writeVarLong(summary.edges(), false);
    out.writeVarInt(summary.forestEdges(), false);
    out.writeDouble(summary.forestWeight());
    out.writeVarInt(summary.largestComponent(), false);
    out.writeVarInt(summary.largestScc(), false);
    out.writeVarInt(summary.sccs(), false);
    out.writeVarInt(summary.vertices(), false);
  }

  @Override
  @SuppressWarnings("NullAway") // The record makes the named counts that released state lacks.
  public Summary read(Kryo kryo, Input in, Class<? extends Summary> type) {
    int first = in.readVarInt(false);
    List<Summary.Count> named = new ArrayList<>();
    while (named.size() < ~first) {
      named.add(new Summary.Count(in.readString(), in.readDouble()));
    }
    int blocks = first < 0 ? in.readVarInt(false) : first;
    int bridges = in.readVarInt(false);
    int components = in.readVarInt(false);
    int cutVertices = in.readVarInt(false);
    long edges = in.readVarLong(false);
    int forestEdges = in.readVarInt(false);
    double forestWeight = in.readDouble();
    int largestComponent = in.readVarInt(false);
    int largestScc = in.readVarInt(false);
    int sccs = in.readVarInt(false);
    int vertices = in.readVarInt(false);
    return new Summary(
        vertices,
        edges,
        components,
        largestComponent,
        blocks,
        bridges,
        cutVertices,
        sccs,
        largestScc,
        forestEdges,
        forestWeight,
        first < 0 ? List.copyOf(named) : null);
  }
}
