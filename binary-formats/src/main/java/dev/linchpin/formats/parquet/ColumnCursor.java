package dev.linchpin.formats.parquet;

import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import java.io.IOException;
import org.apache.parquet.format.RowGroup;

/** Stands at one entry of a column: its two levels, and a value unless that is null. */
final class ColumnCursor {
  private static final int MOST_AHEAD = 256;

  private final ParquetField field;
  private final ColumnPages pages;
  private final ColumnMeaning meaning;
  // The values of the current entry and the next ones, where another like them follows in the page.
  private final long[] ahead = new long[MOST_AHEAD];
  private int nextAhead;
  private int endAhead;

  private int leftInPage;
  private int definition;
  private int repetition;
  private long row;
  private boolean ended;

  ColumnCursor(ParquetField field, ColumnPages pages) {
    this.field = field;
    this.pages = pages;
    meaning = new ColumnMeaning(field.element);
  }

  /** Moves to the first entry of a row group. */
  void begin(RowGroup group) throws IOException, BadRecord {
    pages.begin(group);
    leftInPage = 0;
    nextAhead = endAhead;
    row = -1;
    ended = false;
    advance();
    if (row != 0 || ended) {
      throw uneven();
    }
  }

  int definition() {
    return definition;
  }

  /** The depth of the list that the entry goes on with; 0 if it starts a row, and at the end. */
  int repetition() {
    return repetition;
  }

  /** Appends the value and moves on. Returns its length, if it has one. */
  int layOut(FlatRecord record, FieldPath path) throws IOException, BadRecord {
    if (nextAhead == endAhead) {
      return layOutNext(record, path);
    }
    int length = meaning.layOut(ahead[nextAhead], pages, record, path);
    nextAhead++;
    row++;
    return length;
  }

  private int layOutNext(FlatRecord record, FieldPath path) throws IOException, BadRecord {
    if (definition != field.definition) {
      throw uneven();
    }
    // First, so that a record over a limit leaves no entry half read.
    record.requireRoom();
    int length = meaning.layOut(pages, record, path);
    advance();
    if (field.repetition == 0 && definition == field.definition && meaning.readsAhead(pages)) {
      nextAhead = 0;
      endAhead = pages.skipLikeEntries(Math.min(leftInPage, MOST_AHEAD));
      leftInPage -= endAhead;
      meaning.readAhead(pages, ahead, endAhead);
    }
    return length;
  }

  void skip() throws IOException, BadRecord {
    if (nextAhead < endAhead) {
      nextAhead++;
      row++;
      return;
    }
    if (definition == field.definition) {
      pages.skipValue();
    }
    advance();
  }

  /** Moves past all before this row of the group, where the column must end if that is its last. */
  void skipToRow(long next, boolean isLast) throws IOException, BadRecord {
    while (row < next) {
      skip();
    }
    if (row != next || ended != isLast) {
      throw uneven();
    }
  }

  private void advance() throws IOException, BadRecord {
    if (ended) {
      throw uneven();
    }
    if (leftInPage == 0) {
      leftInPage = pages.next();
      ended = leftInPage == 0;
    }
    if (ended) {
      definition = -1;
      repetition = 0;
    } else {
      leftInPage--;
      repetition = field.repetition == 0 ? 0 : pages.nextRepetition();
      definition = field.definition == 0 ? 0 : pages.nextDefinition();
    }
    row += repetition == 0 ? 1 : 0;
  }

  private BadRecord uneven() {
    return ParquetFile.damaged(
        "the column " + Excerpts.quote(field.name) + " does not fit the rows");
  }
}
