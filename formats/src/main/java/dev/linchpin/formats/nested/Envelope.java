package dev.linchpin.formats.nested;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.row.BareRows;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.OpWords;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.TimeParser;
import java.util.concurrent.TimeUnit;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.Strings;

/**
 * Where a change-capture record says what happened to a table's row. A position of -1 stands for a
 * field that the record lacks.
 *
 * @param before the row before the change; for a flattened record, the one row that it has
 * @param outside the conditions that test the record itself, such as its table
 * @param isInRow whether a column is the table's, and not of the record around it
 * @param unreadIds the columns that are not read, and whose names end as those of ids do
 * @param implied what happened, as far as the presence of an old and a new row tells
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Envelope(
    Producer producer,
    Layout before,
    Layout outside,
    IntPredicate isInRow,
    int[] unreadIds,
    Kind implied,
    Marks marks) {
  /** The columns of the op, of the mark on a flattened delete, of the times and of the database. */
  record Marks(int kind, int deleted, int commitTime, int captureTime, int connector) {}

  static final Envelope NONE =
      new Envelope(
          Producer.OTHER,
          BareRows.ENDS,
          BareRows.ENDS,
          column -> true,
          new int[0],
          Kind.CREATE,
          new Marks(-1, -1, -1, -1, -1));

  private static final Pattern TRUNCATE =
      Pattern.compile("(?i)t|truncate|erase|(table|database)-drop");
  private static final Pattern SCHEMA_CHANGE =
      Pattern.compile(
          "CREATE|ALTER|RENAME|[CD]INDEX|QUERY|GTID|XA(COMMIT|ROLLBACK)|MHEARTBEAT"
              + "|bootstrap-(start|complete)|(table|database)-(create|alter)");

  enum Producer {
    DEBEZIUM("Debezium"),
    /** Debezium with {@code ExtractNewRecordState}. */
    FLATTENED("Debezium"),
    MAXWELL("Maxwell"),
    CANAL("Canal"),
    /** Any other that writes the row before a change and the row after it. */
    OTHER("change capture");

    final String title;

    Producer(String title) {
      this.title = title;
    }
  }

  enum Kind {
    CREATE,
    UPDATE,
    DELETE,
    TRUNCATE,
    NOTHING
  }

  int[] columnsRead() {
    int[] own = {marks.kind, marks.deleted, marks.commitTime, marks.captureTime, marks.connector};
    return ArrayUtils.addAll(
        ArrayUtils.addAll(own, before.columnsRead()),
        ArrayUtils.add(outside.tested, before.marker));
  }

  boolean isDebezium() {
    return producer == Producer.DEBEZIUM || producer == Producer.FLATTENED;
  }

  /** Whether the producer writes a record for a delete, and not just a null. */
  boolean marksDeletes(Row row) {
    return producer != Producer.FLATTENED || marks.deleted >= 0 || row.text(marks.kind).equals("d");
  }

  Kind kindOf(Row row, OpWords ops) throws BadRecord {
    String word = row.text(marks.deleted).equalsIgnoreCase("true") ? "d" : row.text(marks.kind);
    if (TRUNCATE.matcher(word).matches()) {
      return Kind.TRUNCATE;
    }
    boolean ofMySql = producer == Producer.MAXWELL || producer == Producer.CANAL;
    if (word.equals("m") || (ofMySql && SCHEMA_CHANGE.matcher(word).matches())) {
      return Kind.NOTHING;
    }
    OpWords.Verb verb =
        ops.find(word.equals("r") ? "c" : Strings.CS.removeStart(word, "bootstrap-"));
    if (verb == null && (word.isEmpty() || producer == Producer.OTHER)) {
      return implied;
    }
    if (verb == OpWords.Verb.ADD) {
      return producer == Producer.OTHER && implied == Kind.UPDATE ? implied : Kind.CREATE;
    }
    if (verb != OpWords.Verb.UPDATE && verb != OpWords.Verb.REMOVE) {
      throw new BadRecord("unknown %s op %q", producer.title, word);
    }
    return verb == OpWords.Verb.UPDATE ? Kind.UPDATE : Kind.DELETE;
  }

  /** The commit time, or else when the change was captured, or else {@code NO_TIME}. */
  long timeOf(Row row) {
    long time = time(row, marks.commitTime);
    return time != ChangeColumns.NO_TIME ? time : time(row, marks.captureTime);
  }

  /** Some snapshots have the commit time zero. */
  private long time(Row row, int column) {
    long time = row.isNumber(column) ? row.number(column) : 0;
    long millis = producer == Producer.MAXWELL ? TimeUnit.SECONDS.toMillis(time) : time;
    millis = row.isTime(column) ? row.millis(column) : millis;
    return millis > 0 && millis < TimeParser.NEVER ? millis : ChangeColumns.NO_TIME;
  }
}
