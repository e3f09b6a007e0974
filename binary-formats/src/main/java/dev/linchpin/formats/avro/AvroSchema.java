package dev.linchpin.formats.avro;

import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.schema.BinarySchema;
import dev.linchpin.formats.schema.SchemaFrame;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/** Reads a topic's records, each of which is one value and nothing more. */
final class AvroSchema implements BinarySchema {
  private final AvroFlattener flattener;
  // What stands before a record in Avro's single-object encoding.
  private final byte[] fingerprint;

  AvroSchema(Schema schema) throws BadRecord {
    flattener = new AvroFlattener(schema);
    try {
      long hash = Long.reverseBytes(SchemaNormalization.parsingFingerprint64(schema));
      fingerprint = ByteBuffer.allocate(10).putShort((short) 0xc301).putLong(hash).array();
    } catch (StackOverflowError e) {
      throw new BadRecord("not a valid Avro schema: nested too deeply");
    }
  }

  @Override
  public String format() {
    return "Avro";
  }

  @Override
  public String layOut(SchemaFrame frame, FlatRecord record) throws BadRecord {
    byte[] bytes = frame.bytes();
    boolean marked = frame.isBare() && Arrays.mismatch(bytes, fingerprint) == fingerprint.length;
    flattener.seek(bytes, marked ? fingerprint.length : frame.start(), bytes.length);
    String type;
    try {
      type = flattener.read(record);
    } catch (IOException | RuntimeException | StackOverflowError e) {
      throw misfit(AvroFlattener.describe(e));
    }
    if (flattener.remaining() > 0) {
      throw misfit("bytes are left over");
    }
    return type;
  }

  private static BadRecord misfit(String how) {
    return new BadRecord("the record does not fit its Avro schema: " + how);
  }
}
