package dev.linchpin.job.export;

import java.io.IOException;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.compression.CompressionCodecFactory.BytesInputCompressor;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.xerial.snappy.Snappy;

/** Compresses Parquet's pages without Hadoop, which the library's own factory needs. */
final class SnappyPages implements CompressionCodecFactory, BytesInputCompressor {
  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName unused) {
    return this;
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName unused) {
    throw new UnsupportedOperationException("it only writes");
  }

  @Override
  public CompressionCodecName getCodecName() {
    return CompressionCodecName.SNAPPY;
  }

  @Override
  public BytesInput compress(BytesInput page) throws IOException {
    return BytesInput.from(Snappy.compress(page.toInputStream().readAllBytes()));
  }

  @Override
  public void release() {}
}
