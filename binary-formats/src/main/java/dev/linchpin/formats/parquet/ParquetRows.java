package dev.linchpin.formats.parquet;

import dev.linchpin.formats.container.Partitions;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.FlatSource;
import dev.linchpin.formats.nested.NestedDecoder;
import dev.linchpin.formats.nested.NestedReader;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Unavailable;
import dev.linchpin.formats.spi.FileStart;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.apache.parquet.format.RowGroup;

/** The rows of a file, row group after row group. */
final class ParquetRows implements FlatSource {
  private static final int LARGEST_BUFFER = 1 << 20;

  private final ParquetFile file;
  private final FlatRecord record;
  private final Map<String, String> partitions;
  private final ColumnCursor[] cursors;
  private final RowAssembler assembler;
  private final boolean hasLists;
  private int nextGroup;
  private long rowsInGroup;
  private long row;
  private long number;
  private boolean isWhole;

  private ParquetRows(FileStart start, NestedDecoder nested, ReadOptions options)
      throws IOException, BadRecord {

    file = new ParquetFile(start.channel());
    record = nested.record();
    partitions = Partitions.of(start.name());
    ParquetField root = ParquetField.rootOf(file.footer.getSchema());
    Set<ParquetField> used = ColumnChoice.of(root, partitions, nested, options);
    int bufferBytes = Math.min(LARGEST_BUFFER, Limits.blockBytes() / 4 / used.size());
    Map<ParquetField, ColumnCursor> byField = new LinkedHashMap<>();
    for (ParquetField field : root.values().filter(used::contains).toList()) {
      byField.put(field, new ColumnCursor(field, new ColumnPages(file, field, bufferBytes)));
    }
    cursors = byField.values().toArray(ColumnCursor[]::new);
    hasLists = used.stream().anyMatch(field -> field.repetition > 0);
    assembler = new RowAssembler(root, byField, record);
  }

  static RecordReader open(FileStart file, ReadContext context) throws IOException, BadRecord {
    NestedDecoder nested = new NestedDecoder(context, /* wholeFile= */ true);
    ParquetRows rows = new ParquetRows(file, nested, context.options());
    String layout = NestedReader.learn(rows, nested, context);
    rows.nextGroup = 0;
    rows.rowsInGroup = 0;
    rows.row = 0;
    rows.number = 0;
    return new NestedReader(rows, () -> rows.number, nested, "Parquet" + layout);
  }

  @Override
  public boolean next() throws IOException, BadRecord {
    number++;
    try {
      if (!findRow()) {
        return false;
      }
      isWhole = false;
      assembler.layOut();
      isWhole = true;
    } catch (InputException | Unavailable | InterruptedIOException ofTheStore) {
      throw ofTheStore;
    } catch (IOException | RuntimeException e) {
      // The library's decoders fail in many ways on bytes that are not what they should be.
      throw ParquetFile.damaged("a page cannot be decoded");
    }
    record.addPartitions(partitions);
    return true;
  }

  private boolean findRow() throws IOException, BadRecord {
    // A row that was over a limit has been left in the middle.
    boolean checks = row > 0 && (!isWhole || hasLists || row == rowsInGroup);
    for (int i = 0; checks && i < cursors.length; i++) {
      cursors[i].skipToRow(row, /* isLast= */ row == rowsInGroup);
    }
    while (row == rowsInGroup) {
      if (nextGroup == file.footer.getRow_groupsSize()) {
        return false;
      }
      RowGroup group = file.footer.getRow_groups().get(nextGroup++);
      row = 0;
      rowsInGroup = group.getNum_rows();
      for (int i = 0; rowsInGroup != 0 && i < cursors.length; i++) {
        cursors[i].begin(group);
      }
    }
    row++;
    return true;
  }
}
