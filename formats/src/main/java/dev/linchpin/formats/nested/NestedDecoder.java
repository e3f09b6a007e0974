package dev.linchpin.formats.nested;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.CapturedRow.Kind;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.formats.capture.NullValues;
import dev.linchpin.formats.capture.NullValues.Deletes;
import dev.linchpin.formats.capture.RowReports;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.UnavailableException;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowDecoder;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Turns the record that a format has just laid out, plain or captured, into changes. */
public final class NestedDecoder {
  private static final int MAX_SHAPES = 64;

  /** The record to fill. */
  public final FlatRecord record;

  public final JsonFlattener json;

  private final ReadOptions options;
  private final RowDecoder decoder;
  private final Map<String, String> folderKeys;
  private final @Nullable ListElements lists;
  private final CaptureDecoder captures;
  private final NullValues nulls;
  private final RowReports reports;
  private final Map<List<FieldPath>, RecordShape> shapes = new HashMap<>();
  private @Nullable RecordShape lastShape;
  private boolean sawList;

  /** A whole file, unlike a topic, is always read from its start. */
  public NestedDecoder(ReadContext context, boolean wholeFile) {
    options = context.options();
    decoder = context.rows();
    nulls = context.nulls();
    reports = context.reports();
    folderKeys = context.folderKeys();
    List<String> listPath = options.listPath();
    record = new FlatRecord(listPath);
    json = new JsonFlattener(record);
    lists = listPath.isEmpty() ? null : new ListElements(record, listPath);

    captures =
        options.hasEdgeIds()
            ? new CaptureByIds(context, record, wholeFile)
            : new CaptureByEnds(context, record, wholeFile);
  }

  /** What the record's fields mean. */
  public RecordShape shape() throws BadRecord {
    record.addPartitions(folderKeys);
    if (lastShape != null && record.hasFields(lastShape.fields)) {
      return lastShape;
    }
    List<FieldPath> fields = record.fields();
    BadRecord.rejectIf(fields.size() > Limits.FIELDS, Limits.TOO_MANY_FIELDS);
    if (shapes.size() > MAX_SHAPES) {
      shapes.clear();
    }
    RecordShape known = shapes.get(fields);
    lastShape = known != null ? known : new RecordShape(fields, options);
    shapes.put(fields, lastShape);
    return lastShape;
  }

  /** Decodes what a producer has encoded in the record's values, and returns its shape. */
  private RecordShape decodeValues() throws BadRecord {
    RecordShape shape = shape();
    Row row = record.row;
    if (shape.envelope != null && row.text(shape.envelope.marks().connector()).equals("mongodb")) {
      json.unfold(shape.at("before"));
      json.unfold(shape.at("after"));
      shape = shape();
    }
    shape.decodeValues(record);
    return shape;
  }

  /** Takes a file's conventions from its first records, and tells how they are read. */
  public String learn(FlatSource sample) throws UnavailableException, BadRecord {
    String description = "";
    try {
      for (int i = 0; i < Limits.SAMPLE_RECORDS && sample.next(); i++) {
        if (lists != null && lists.hasList()) {
          sawList = true;
          lists.forEach(this::learnOne);
        } else {
          learnOne();
        }
        description = description.isEmpty() ? describeLast() : description;
      }
    } catch (UnavailableException mayPass) {
      // The reading could get past it, with conventions from less than the sample.
      throw mayPass;
    } catch (IOException | BadRecord reportedWhenRead) {
      // The sample ends here; that of a text most often in the middle of a record.
    }
    decoder.endSample(/* semicolons= */ false);
    return description;
  }

  /** A reader of a file whose format has only to lay its records out. */
  public RecordReader reader(String description, FlatSource source, LongSupplier position) {
    RecordReader.Step step =
        handler -> {
          boolean more = source.next();
          if (more) {
            decode(handler);
          }
          return more;
        };
    return new RecordReader(description, step, position, record::excerpt);
  }

  private void learnOne() throws BadRecord {
    RecordShape shape = decodeValues();
    decoder.learn(record.row, shape.layout);
    nulls.follow(shape.layout, deletesOf(shape));
    if (shape.envelope != null) {
      try {
        captures.observe(shape.layout, shape.envelope);
      } catch (BadRecord rejectedInItsTurn) {
        // The sample goes on.
      }
    }
  }

  public boolean expandsLists() {
    return lists != null;
  }

  /** Hands over the changes of the record. */
  public void decode(ChangeHandler handler) throws BadRecord {
    if (record.isNull()) {
      nulls.decodeWritten(handler);
    } else if (lists != null && lists.hasList()) {
      sawList = true;
      if (lists.forEach(() -> decodeOne(handler)) == 0) {
        decoder.skip(handler);
      }
    } else if (sawList && shape().layout.source < 0 != shape().layout.target < 0) {
      // Many producers leave an empty list out.
      decoder.skip(handler);
    } else {
      decodeOne(handler);
    }
  }

  private void decodeOne(ChangeHandler handler) throws BadRecord {
    RecordShape shape = decodeValues();
    if (lists != null && shape.envelope != null) {
      throw BadRecord.stop("a * in a path is not read in change capture");
    }
    BadRecord.rejectIf(shape.isBatch(), "Canal's lists of rows are read from JSON alone");
    decode(shape, handler);
  }

  /** Hands over the changes of a record whose values have been decoded. */
  public void decode(RecordShape shape, ChangeHandler handler) throws BadRecord {
    lastShape = shape;
    Row row = record.row;
    // The fast path for JSON has filled in the record's own values alone.
    while (row.size() < shape.paths.size()) {
      row.addText(folderKeys.getOrDefault(shape.paths.get(row.size()), ""));
    }
    decoder.fieldsRead.set(row, shape.layout, shape.paths, shape.furtherColumns);
    if (shape.payload >= 0 && row.isEmpty(shape.payload)) {
      nulls.decodeWritten(handler);
      return;
    }
    if (shape.isBookkeeping) {
      return;
    }
    Deletes deletes = deletesOf(shape);
    nulls.follow(shape.layout, deletes);
    if (shape.envelope != null) {
      if (!shape.layout.hasEnds()) {
        nulls.follow(shape.envelope.before(), deletes);
      }
      captures.decode(shape.layout, shape.envelope, handler);
      return;
    }
    Layout layout = shape.layout;
    boolean links = deletes != Deletes.PLAIN && layout.hasEnds() && captures.checkUnmarked(layout);
    // Such a row's own dates say when it was made, and its record when it changed.
    if (deletes == Deletes.NULL) {
      decoder.times.beginCapture(ChangeColumns.NO_TIME);
    }
    try {
      decodePlain(shape, handler);
      if (links && reports.watchesDirections) {
        reports.byEnds(Kind.INSERTED, row, layout, /* changesLink= */ true, handler);
      }
    } finally {
      decoder.times.endCapture();
    }
  }

  /** How the last record was read, as the end of a sentence; empty if it named no ends. */
  public String describeLast() {
    RecordShape shape = lastShape;
    if (shape == null || !(shape.layout.hasEnds() || shape.isBatch())) {
      return "";
    }
    String from = shape.envelope == null ? "" : " from " + shape.envelope.producer().title;
    return shape.isBatch() ? from : from + ": " + shape.layout.describe(shape.paths);
  }

  private void decodePlain(RecordShape shape, ChangeHandler handler) throws BadRecord {
    Row row = record.row;
    Layout layout = shape.layout;
    if (decoder.addsIfNode(row, layout, handler) || decoder.skipsIfFailing(row, layout, handler)) {
      return;
    }
    if (shape.ambiguity != null) {
      throw shape.ambiguity;
    }
    Op op = decoder.op(row, layout);
    boolean namesAny =
        layout.source >= 0 || layout.target >= 0 || (op == Op.REMOVE && options.hasEdgeIds());
    if (!layout.hasEnds() && (!namesAny || decoder.needsEnds(op))) {
      throw shape.noEnds();
    }
    decoder.decode(row, layout, op, ChangeColumns.NO_TIME, handler);
  }

  private Deletes deletesOf(RecordShape shape) {
    if (shape.envelope != null) {
      return shape.envelope.marksDeletes(record.row) ? Deletes.CAPTURED : Deletes.NULL;
    }
    if (shape.layout.op >= 0) {
      return Deletes.PLAIN;
    }
    return record.isDebeziumRow() ? Deletes.NULL : Deletes.MAYBE_NULL;
  }
}
