package dev.linchpin.formats.parquet;

import dev.linchpin.formats.reading.BadRecord;
import java.io.IOException;
import java.io.InputStream;
import shaded.parquet.org.apache.thrift.TBase;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.protocol.TList;
import shaded.parquet.org.apache.thrift.protocol.TProtocolException;
import shaded.parquet.org.apache.thrift.transport.TIOStreamTransport;

/** Reads Parquet's metadata, where no length or count may claim more than the bytes could hold. */
final class BoundedThrift extends TCompactProtocol {
  private long elementsLeft;

  private BoundedThrift(InputStream in, int mostBytes) throws TException {
    super(new TIOStreamTransport(in), mostBytes, mostBytes);
    elementsLeft = mostBytes;
  }

  static <T extends TBase<?, ?>> T read(T empty, InputStream in, int mostBytes)
      throws IOException, BadRecord {
    try {
      empty.read(new BoundedThrift(in, mostBytes));
      return empty;
    } catch (TException | RuntimeException e) {
      if (e.getCause() instanceof IOException ofTheFile) {
        throw ofTheFile;
      }
      throw ParquetFile.damaged("its metadata cannot be read");
    }
  }

  @Override
  public TList readListBegin() throws TException {
    TList list = super.readListBegin();
    elementsLeft -= list.size;
    if (elementsLeft < 0) {
      throw new TProtocolException(TProtocolException.SIZE_LIMIT);
    }
    return list;
  }
}
