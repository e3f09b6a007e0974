package dev.linchpin.connectors.kafka.time;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.testkit.Seeds;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * No change in order is late unless its producer was silent for the idle timeout, and every window
 * closes.
 */
class TimeSimulationTest {
  @Test
  void noChangeInOrderIsLateAndEveryWindowCloses() {
    long changes = 0;
    long excused = 0;
    for (int seed : Seeds.consecutive(750).toArray()) {
      Simulation simulation = new Simulation(seed, Clocks::new);
      assertThat(simulation.run()).as("seed %d", seed).isEmpty();
      changes += simulation.changes;
      excused += simulation.excused;
    }
    // Were most changes excused, the first promise would have been kept by default.
    assertThat(excused).isLessThan(changes / 10);
  }

  @Test
  void inferringIdlenessFromSilenceBreaksBothPromises() {
    List<String> faults =
        Seeds.consecutive(200)
            .boxed()
            .flatMap(seed -> new Simulation(seed, InactivityRule::new).run().stream())
            .toList();
    assertThat(faults).filteredOn(fault -> fault.startsWith("late")).hasSizeGreaterThan(20);
    assertThat(faults).filteredOn(fault -> fault.startsWith("stuck")).hasSizeGreaterThan(5);
  }
}
