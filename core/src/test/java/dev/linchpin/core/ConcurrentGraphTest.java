package dev.linchpin.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ConcurrentGraphTest {
  private final ConcurrentGraph graph = ConcurrentGraph.directed();

  @Test
  void followsARingThatFormsAndBreaks() {
    graph.add("ana", "bo");
    graph.add("bo", "cy");
    assertThat(graph.connected("cy", "ana")).isTrue();
    assertThat(graph.sameScc("cy", "ana")).isFalse();

    graph.add("cy", "ana");
    assertThat(graph.sameScc("cy", "ana")).isTrue();
    assertThat(graph.sccId("bo")).isPresent().isEqualTo(graph.sccId("cy"));

    OptionalLong component = graph.componentId("ana");
    graph.removeVertex("bo");
    assertThat(graph.sameScc("cy", "ana")).isFalse();
    assertThat(graph.componentId("cy")).isEqualTo(component);
    assertThat(graph.contains("bo")).isFalse();
    assertThat(graph.sccId("bo")).isEmpty();
    assertThat(graph.connected("bo", "bo")).isFalse();

    graph.remove("cy", "ana");
    assertThat(graph.connected("cy", "ana")).isFalse();
  }

  @Test
  void aNumberIsItsDigits() {
    graph.add(7, -8);
    graph.addVertex("007");
    assertThat(graph.connected("7", "-8")).isTrue();
    assertThat(graph.connected("007", "-8")).isFalse();
    assertThat(graph.componentId(7)).isEqualTo(graph.componentId("7"));
    graph.removeVertex("7");
    assertThat(graph.contains(7)).isFalse();
    assertThat(graph.contains("007")).isTrue();
  }

  @Test
  void anUndirectedGraphHasNoSccs() {
    ConcurrentGraph friends = ConcurrentGraph.undirected();
    friends.add(1, 2);
    assertThat(friends.connected(2, 1)).isTrue();
    friends.remove(2, 1);
    assertThat(friends.connected(2, 1)).isFalse();
    assertThatIllegalStateException()
        .isThrownBy(() -> friends.sameScc(1, 2))
        .withMessageContaining("directed()");
  }

  @Test
  void aBadCallHarmsNoOther() {
    assertThatNullPointerException().isThrownBy(() -> graph.add("ana", null));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> graph.apply(new ChangeBatch().add(1, 2).expireBefore(5)));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> graph.apply(new ChangeBatch().putEdge("c1", "1", "2")));
    graph.add(3, 4);
    assertThat(graph.connected(3, 4)).isTrue();
    assertThat(graph.contains("ana") || graph.contains(1)).isFalse();
  }

  @Test
  void noChangeIsLostAmongManyThreads() {
    int threads = 8;
    int length = 4000;
    IntStream.range(0, threads)
        .mapToObj(
            first ->
                inThread(
                    () -> {
                      for (int v = first; v < length; v += threads) {
                        graph.add(v, (v + 1) % length);
                        assertThat(graph.connected(v, (v + 1) % length)).isTrue();
                      }
                    }))
        .toList()
        .forEach(CompletableFuture::join);
    assertThat(IntStream.range(0, length)).allMatch(v -> graph.sameScc(0, v));
  }

  @Test
  void aReaderNeverSeesHalfOfABatch() {
    // The chain from 0 to 199 changes its ids whenever it joins or leaves the longer one.
    ChangeBatch chains = new ChangeBatch();
    IntStream.range(0, 500).filter(v -> v != 199).forEach(v -> chains.add(v, v + 1));
    graph.apply(chains);
    CompletableFuture<Void> writer =
        inThread(
            () -> {
              for (int i = 0; i < 500; i++) {
                graph.add(199, 200);
                graph.remove(199, 200);
              }
            });
    int torn = 0;
    while (!writer.isDone()) {
      torn += graph.connected(0, 199) ? 0 : 1;
    }
    writer.join();
    assertThat(torn).isZero();
  }

  private static CompletableFuture<Void> inThread(Runnable task) {
    return CompletableFuture.runAsync(task, work -> new Thread(work).start());
  }
}
