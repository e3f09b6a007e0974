package dev.linchpin.flink.internal.wire;

import dev.linchpin.core.internal.spi.batch.CapturedRow;
import dev.linchpin.flink.internal.Inbound;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Serializes the rows of a captured table. Nearly all have one fault, which is not repeated. */
final class CapturedMessages {
  private static final List<CapturedRow.Kind> KINDS = List.of(CapturedRow.Kind.values());

  private CapturedMessages() {}

  static void write(Inbound.Captured message, DataOutputView out) throws IOException {
    Fields.writeText(message.graph(), out);
    out.writeInt(message.entries().size());
    String fault = "";
    for (Inbound.Captured.Entry entry : message.entries()) {
      CapturedRow row = entry.row();
      out.writeBoolean(!row.fault().equals(fault));
      if (!row.fault().equals(fault)) {
        fault = row.fault();
        Fields.writeText(fault, out);
      }
      out.writeByte(KINDS.indexOf(row.kind()));
      out.writeLong(row.hash());
      out.writeLong(row.other());
      out.writeLong(entry.time());
      out.writeInt(entry.stream());
      Fields.writeText(entry.location(), out);
    }
  }

  static Inbound.Captured read(DataInputView in) throws IOException {
    String graph = Fields.readText(in);
    List<Inbound.Captured.Entry> entries = new ArrayList<>();
    String fault = "";
    for (int left = in.readInt(); left > 0; left--) {
      fault = in.readBoolean() ? Fields.readText(in) : fault;
      CapturedRow row =
          new CapturedRow(KINDS.get(in.readByte()), in.readLong(), in.readLong(), fault);
      entries.add(
          new Inbound.Captured.Entry(row, in.readLong(), in.readInt(), Fields.readText(in)));
    }
    return new Inbound.Captured(graph, entries);
  }
}
