package dev.linchpin.formats.parquet;

import dev.linchpin.formats.container.Unpacker;
import dev.linchpin.formats.nested.FlatSource;
import dev.linchpin.formats.nested.NestedDecoder;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.converter.ParquetMetadataConverter;

/** The rows of a file, row group after row group. */
final class ParquetRows implements FlatSource {
  private final ParquetFile file;
  private final ParquetField root;
  private final Set<ParquetField> used;
  private final RowAssembler assembler;
  private int nextGroup;
  private long rowsInGroup;
  private long row;
  private long number;

  private ParquetRows(Unpacker.Member start, NestedDecoder nested, ReadOptions options)
      throws IOException, BadRecord {
    file = new ParquetFile(start.seekable().get());
    root = ParquetField.struct(file.schema, 0, 0);
    used = ColumnChoice.of(root, nested, options);
    assembler = new RowAssembler(nested.record);
  }

  static RecordReader open(Unpacker.Member file, ReadContext context)
      throws IOException, BadRecord {
    NestedDecoder nested = new NestedDecoder(context, /* wholeFile= */ true);
    ParquetRows rows = new ParquetRows(file, nested, context.options());
    String layout = nested.learn(rows);
    rows.root.read(Map.of());
    rows.nextGroup = 0;
    rows.rowsInGroup = rows.row = rows.number = 0;
    return nested.reader("Parquet" + layout, rows, () -> rows.number);
  }

  @Override
  public boolean next() throws IOException, BadRecord {
    number++;
    try {
      // A row that was over a limit has been left in the middle.
      for (ColumnCursor cursor : root.cursors) {
        cursor.skipToRow(row, /* isLast= */ row == rowsInGroup);
      }
      while (row == rowsInGroup) {
        if (nextGroup == file.footer.getRow_groupsSize()) {
          return false;
        }
        begin(file.footer.getRow_groups().get(nextGroup++));
      }
      row++;
      assembler.layOut(root);
    } catch (IOException | RuntimeException | VirtualMachineError e) {
      throw ParquetFile.DAMAGE.behind(e, "a page cannot be decoded");
    }
    return true;
  }

  private void begin(RowGroup group) throws IOException, BadRecord {
    root.read(Map.of());
    row = 0;
    rowsInGroup = group.getNum_rows();
    int bufferBytes = Math.min(1 << 20, Limits.blockBytes() / 4 / used.size());
    List<ParquetField> columns = root.values().toList();
    Map<ParquetField, ColumnCursor> cursors = new HashMap<>();
    for (int i = 0; rowsInGroup != 0 && i < columns.size(); i++) {
      ParquetField field = columns.get(i);
      if (used.contains(field)) {
        ColumnMetaData chunk = group.getColumns().get(i).getMeta_data();
        ParquetFile.DAMAGE.require(
            new ParquetMetadataConverter().getPrimitive(chunk.getType())
                == field.column().getPrimitiveType().getPrimitiveTypeName(),
            "a column is not of the schema's type");
        cursors.put(
            field, new ColumnCursor(field.column(), new ColumnPages(file, chunk, bufferBytes)));
      }
    }
    root.read(cursors);
  }
}
