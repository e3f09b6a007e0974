package dev.linchpin.formats.nested;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.change.CapturedRow.Kind;
import dev.linchpin.core.internal.change.ChangeColumns;
import dev.linchpin.formats.capture.NullValues;
import dev.linchpin.formats.capture.NullValues.Deletes;
import dev.linchpin.formats.capture.RowReports;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowDecoder;
import dev.linchpin.formats.spi.ReadContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns the record that a format has just laid out, plain or captured, into changes. */
public final class NestedDecoder {
  private static final int MAX_SHAPES = 64;

  private final ReadOptions options;
  private final RowDecoder decoder;

  private final Map<String, String> folderKeys;
  private final FlatRecord record;
  private final JsonFlattener json;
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

    nulls = context.evidence().nulls();
    reports = context.evidence().reports();
    folderKeys = context.folderKeys();
    List<String> listPath = options.listPath();
    record = new FlatRecord(listPath);
    json = new JsonFlattener(record);
    lists = listPath.isEmpty() ? null : new ListElements(record, listPath);
    captures = new CaptureDecoder(context, record, wholeFile);
  }

  /** The record to fill. */
  public FlatRecord record() {
    return record;
  }

  /** Fills the record from JSON. */
  public JsonFlattener json() {
    return json;
  }

  /** What the record's fields mean. */
  public RecordShape shape() throws BadRecord {
    record.addPartitions(folderKeys);
    RecordShape shape = lastShape;
    if (shape == null || !shape.matches(record)) {
      List<FieldPath> fields = record.fields();
      shape = shapes.get(fields);
      if (shape == null) {
        shape = newShape(fields);
      }
      lastShape = shape;
    }
    return shape;
  }

  /** Decodes what a producer has encoded in the record's values, and returns its shape. */
  public RecordShape settle() throws BadRecord {
    RecordShape shape = shape();
    Row row = record.row;
    if (shape.envelope != null && row.text(shape.envelope.connector()).equals("mongodb")) {
      json.unfold(shape.at("before"));
      json.unfold(shape.at("after"));
      shape = shape();
    }
    shape.decodeValues(record);
    return shape;
  }

  /** Takes note of one of a file's first records, ahead of its turn. */
  void learn() throws BadRecord {
    if (lists != null && lists.hasList()) {
      sawList = true;
      lists.forEach(this::learnOne);
    } else {
      learnOne();
    }
  }

  private void learnOne() throws BadRecord {
    RecordShape shape = settle();
    decoder.learn(record.row, shape.layout);
    nulls.follow(shape.layout, deletesOf(shape));
    if (shape.envelope != null) {
      captures.preview(shape.envelope);
    }
  }

  /** Whether a {@code *} makes several records of one. */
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
    RecordShape shape = settle();
    if (lists != null && shape.envelope != null) {
      throw BadRecord.stop("a * in a path is not read in change capture");
    }
    if (shape.isBatch()) {
      throw new BadRecord("Canal's lists of rows are read from JSON alone");
    }
    decode(shape, handler);
  }

  /** Hands over the changes of a record that has been settled. */
  public void decode(RecordShape shape, ChangeHandler handler) throws BadRecord {
    lastShape = shape;
    Row row = record.row;
    // The fast path for JSON has filled in the record's own values alone.
    while (row.size() < shape.paths.size()) {
      row.addText(folderKeys.getOrDefault(shape.paths.get(row.size()), ""));
    }
    decoder.fieldsRead().set(row, shape.layout, shape.paths, shape.furtherColumns);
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
      captures.decode(shape, shape.envelope, handler);
      return;
    }
    Layout layout = shape.layout;
    boolean links = deletes != Deletes.PLAIN && layout.hasEnds() && captures.checkUnmarked(shape);
    // Such a row's own dates say when it was made, and its record when it changed.
    if (deletes == Deletes.NULL) {
      decoder.times().beginCapture(ChangeColumns.NO_TIME);
    }
    try {
      decodePlain(shape, handler);
      if (links && reports.watchesDirections()) {
        reports.byEnds(Kind.INSERTED, row, layout, /* changesLink= */ true, handler);
      }
    } finally {
      decoder.times().endCapture();
    }
  }

  /** How the last record was read, as the end of a sentence; empty if it named no ends. */
  public String describeLast() {
    RecordShape shape = lastShape;
    if (shape == null) {
      return "";
    }
    String from = shape.envelope == null ? "" : " from " + shape.envelope.producer().title;
    if (!shape.layout.hasEnds()) {
      return shape.isBatch() ? from : "";
    }
    return from + ": " + shape.layout.describe(shape.paths);
  }

  private void decodePlain(RecordShape shape, ChangeHandler handler) throws BadRecord {
    Row row = record.row;
    Layout layout = shape.layout;
    if (decoder.addsIfNode(row, layout, handler) || decoder.skipsIfFailing(row, layout, handler)) {
      return;
    }
    if (shape.doubt != null) {
      throw shape.doubt;
    }
    Op op = decoder.op(row, layout);
    boolean namesAny =
        layout.source >= 0 || layout.target >= 0 || (op == Op.REMOVE && options.hasEdgeIds());
    if (!layout.hasEnds() && (!namesAny || decoder.needsEnds(op))) {
      throw shape.noEnds();
    }
    decoder.decode(row, layout, op, handler);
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

  private RecordShape newShape(List<FieldPath> fields) throws BadRecord {
    if (fields.size() > Limits.FIELDS) {
      throw new BadRecord(Limits.TOO_MANY_FIELDS);
    }
    if (shapes.size() == MAX_SHAPES) {
      shapes.clear();
    }
    RecordShape shape = new RecordShape(fields, options);
    shapes.put(fields, shape);
    return shape;
  }
}
