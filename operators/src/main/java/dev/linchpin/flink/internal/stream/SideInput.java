package dev.linchpin.flink.internal.stream;

import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Windowing;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedMultiInput;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;

/**
 * Merges a second stream into the changes, and keeps to the changes' watermarks. In a plain union
 * the second stream would hold time back or, once it had ended, end time for idle changes.
 */
final class SideInput extends AbstractStreamOperator<Inbound>
    implements TwoInputStreamOperator<Inbound, Inbound, Inbound>, BoundedMultiInput {
  private static final long serialVersionUID = 1;

  private boolean holding;
  private long watermark = Windowing.START;
  private boolean idle;

  /** With {@code first}, no watermark passes until the second stream has ended. */
  SideInput(boolean first) {
    this.holding = first;
  }

  @Override
  public void processElement1(StreamRecord<Inbound> record) {
    output.collect(record);
  }

  @Override
  public void processElement2(StreamRecord<Inbound> record) {
    output.collect(record);
  }

  @Override
  public void processWatermark1(Watermark mark) {
    watermark = Math.max(watermark, mark.getTimestamp());
    if (!holding) {
      output.emitWatermark(mark);
    }
  }

  @Override
  public void processWatermark2(Watermark mark) {}

  @Override
  protected void processWatermarkStatus(WatermarkStatus status, int index) {
    if (index == 0) {
      idle = status.isIdle();
      if (!holding) {
        output.emitWatermarkStatus(status);
      }
    }
  }

  @Override
  public void endInput(int input) {
    if (input == 2 && holding) {
      holding = false;
      output.emitWatermark(new Watermark(watermark));
      if (idle) {
        output.emitWatermarkStatus(WatermarkStatus.IDLE);
      }
    }
  }
}
