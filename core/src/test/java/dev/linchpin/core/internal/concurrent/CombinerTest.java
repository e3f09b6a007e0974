package dev.linchpin.core.internal.concurrent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class CombinerTest {
  @Test
  @Timeout(60)
  void changesThatWaitTogetherBecomeOneBatch() throws InterruptedException {
    Semaphore gate = new Semaphore(0);
    List<Integer> sizes = new ArrayList<>();
    Combiner combiner =
        new Combiner(
            batch -> {
              gate.acquireUninterruptibly();
              sizes.add(batch.size());
            });
    List<Thread> writers = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      Thread writer = new Thread(() -> combiner.submit(batch -> batch.add(1, 2)));
      writers.add(writer);
      writer.start();
      while (i == 0 ? !gate.hasQueuedThreads() : writer.getState() != Thread.State.BLOCKED) {
        Thread.sleep(1);
      }
    }
    gate.release(writers.size());
    for (Thread writer : writers) {
      writer.join();
    }
    assertThat(sizes).containsExactly(1, 3);
  }

  @Test
  void nothingIsAppliedAfterAFailure() {
    OutOfMemoryError failure = new OutOfMemoryError();
    Combiner combiner =
        new Combiner(
            batch -> {
              throw failure;
            });
    assertThatThrownBy(() -> combiner.submit(batch -> batch.add(1, 2))).isSameAs(failure);
    assertThatIllegalStateException()
        .isThrownBy(() -> combiner.submit(batch -> batch.add(2, 3)))
        .withCause(failure);
  }
}
