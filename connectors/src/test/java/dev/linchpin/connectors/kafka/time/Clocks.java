package dev.linchpin.connectors.kafka.time;

import dev.linchpin.connectors.kafka.time.TopicClock.ReaderProgress;
import dev.linchpin.connectors.kafka.time.TopicClock.WatermarkUpdate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The readers' clocks and the topic's, wired as in the job, with slow messages between them. */
final class Clocks implements TimeLogic {
  private final Simulation world;
  private final TopicClock topic;
  private final List<ReaderClock> readers = new ArrayList<>();

  Clocks(Simulation world) {
    this.world = world;
    topic = new TopicClock(world.rules());
    for (int i = 0; i < world.parallelism; i++) {
      readers.add(
          new ReaderClock(
              world.rules(),
              world::wallTime,
              () ->
                  world.parallelism == 1 && !world.brokersAreSlow()
                      ? Optional.of(world.history.endOffsets(world.now))
                      : Optional.empty()));
    }
  }

  @Override
  public void assign(PartitionClock partition) {
    readers.get(world.readerOf(partition)).add(partition);
  }

  @Override
  public void onChange(PartitionClock partition, long time) {
    readers.get(world.readerOf(partition)).observe(partition, time);
  }

  @Override
  public void step() {
    for (int i = 0; i < readers.size(); i++) {
      if (!world.isStalled(i)) {
        ReaderClock reader = readers.get(i);
        ReaderProgress progress = reader.progress();
        world.send(() -> receive(reader, progress));
      }
    }
  }

  @Override
  public long openSlot() {
    long least = Long.MAX_VALUE;
    for (ReaderClock reader : readers) {
      least = Math.min(least, reader.openSlot());
    }
    return least;
  }

  private void receive(ReaderClock reader, ReaderProgress progress) {
    topic.onProgress(progress, world.now);
    if (topic.advance(world.now, world.wallTime())) {
      world.ask(
          () -> world.history.endOffsets(world.now),
          endOffsets -> topic.onEndOffsets(endOffsets, world.now));
    }
    WatermarkUpdate update = topic.update();
    world.send(() -> reader.accept(update));
  }
}
