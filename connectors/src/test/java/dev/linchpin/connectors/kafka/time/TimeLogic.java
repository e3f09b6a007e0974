package dev.linchpin.connectors.kafka.time;

/** One attempt of a job's sources, as the simulation drives them. */
interface TimeLogic {
  /** Makes the logic for each attempt. */
  interface Factory {
    TimeLogic start(Simulation world);
  }

  void assign(PartitionClock partition);

  void onChange(PartitionClock partition, long time);

  void step();

  /** As the keyed operator sees it. */
  long openSlot();
}
