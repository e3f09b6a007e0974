package dev.linchpin.connectors.kafka.source;

import java.util.function.Consumer;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Receives the raw records of the connector's reader. */
record RawRecordHandler(Consumer<ConsumerRecord<byte[], byte[]>> records)
    implements ReaderOutput<ConsumerRecord<byte[], byte[]>> {

  @Override
  public void collect(ConsumerRecord<byte[], byte[]> record) {
    records.accept(record);
  }

  @Override
  public void collect(ConsumerRecord<byte[], byte[]> record, long timestamp) {
    records.accept(record);
  }

  @Override
  public SourceOutput<ConsumerRecord<byte[], byte[]>> createOutputForSplit(String splitId) {
    return this;
  }

  @Override
  public void releaseOutputForSplit(String splitId) {}

  @Override
  public void emitWatermark(Watermark watermark) {}

  @Override
  public void markIdle() {}

  @Override
  public void markActive() {}
}
