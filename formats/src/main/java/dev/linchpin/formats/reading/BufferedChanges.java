package dev.linchpin.formats.reading;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.CapturedRow;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Keeps a record's changes back, so that a fault in its last part rejects all of it. */
public final class BufferedChanges implements ChangeHandler {
  private final List<Consumer<ChangeHandler>> calls = new ArrayList<>(2);

  public int size() {
    return calls.size();
  }

  public void handTo(ChangeHandler handler) {
    calls.forEach(call -> call.accept(handler));
  }

  @Override
  public void change(
      String graph, Op op, long source, long target, double weight, long time, EdgeReference ref) {
    calls.add(handler -> handler.change(graph, op, source, target, weight, time, ref));
  }

  @Override
  public void change(
      String graph, Op op, String from, String to, double weight, long time, EdgeReference ref) {
    calls.add(handler -> handler.change(graph, op, from, to, weight, time, ref));
  }

  @Override
  public void order(long time, boolean sequential) {
    calls.add(handler -> handler.order(time, sequential));
  }

  @Override
  public void captured(String graph, CapturedRow row) {
    calls.add(handler -> handler.captured(graph, row));
  }

  @Override
  public void skipped() {
    calls.add(ChangeHandler::skipped);
  }

  @Override
  public void reject(String reason, String location, String record) {
    calls.add(handler -> handler.reject(reason, location, record));
  }
}
