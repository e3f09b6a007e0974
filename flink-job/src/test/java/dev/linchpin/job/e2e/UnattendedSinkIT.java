package dev.linchpin.job.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.connectors.common.RestoredState;
import dev.linchpin.connectors.json.JsonOutput;
import dev.linchpin.connectors.kafka.Topic;
import dev.linchpin.connectors.kafka.TopicAdmin;
import dev.linchpin.connectors.kafka.sink.TopicOutput;
import dev.linchpin.connectors.kafka.sink.TopicSink;
import dev.linchpin.job.e2e.harness.Kafka;
import java.util.Map;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The sink as application mode sets it up, where nothing is checked at submission. */
@ExtendWith(Kafka.Resolver.class)
@Tag("long")
class UnattendedSinkIT {
  private static final int EVENTS = 20_000;

  private final Kafka kafka;

  UnattendedSinkIT(Kafka kafka) {
    this.kafka = kafka;
  }

  @Test
  void itRestartsBeforeItsFirstCheckpointButRefusesAnotherJobsEvents() throws Exception {
    Topic topic = Topic.parse(kafka.broker.createTopic("unattended", 1), Map.of());
    run(topic, "first");
    assertThat(kafka.committed("unattended")).hasSize(EVENTS);
    assertThat(kafka.written("unattended")).as("with the aborted ones").isGreaterThan(EVENTS + 2);
    assertThatThrownBy(() -> run(topic, "second"))
        .hasStackTraceContaining("an earlier run has committed output there");
  }

  private static void run(Topic topic, String prefix) throws Exception {
    Configuration settings =
        Configuration.fromMap(
            Map.of(
                "rest.bind-address", "127.0.0.1",
                "jobmanager.bind-host", "127.0.0.1",
                "taskmanager.bind-host", "127.0.0.1",
                "parallelism.default", "1",
                "execution.checkpointing.interval", "10 min",
                "restart-strategy.type", "fixed-delay",
                "restart-strategy.fixed-delay.delay", "10 ms"));
    String id = TopicAdmin.beforeJob(topic, /* waits= */ false, TopicAdmin::id);
    RestoredState none = new RestoredState(0, /* guarded= */ true);
    StreamExecutionEnvironment env = StreamExecutionEnvironment.createLocalEnvironment(settings);
    env.fromSequence(1, EVENTS)
        .map(new FailOnce(), JsonOutput.CHUNKS)
        .sinkTo(
            new TopicSink(
                new TopicOutput(topic, id, prefix, TopicOutput.Lines.EVENTS, true, none, 0, 0)));
    env.execute();
  }

  private static final class FailOnce extends RichMapFunction<Long, Tuple2<String, byte[]>> {
    private static final long serialVersionUID = 1;

    @Override
    public Tuple2<String, byte[]> map(Long window) {
      if (window == EVENTS && getRuntimeContext().getTaskInfo().getAttemptNumber() == 0) {
        throw new IllegalStateException("before the first checkpoint");
      }
      String event = "{\"type\":\"window.closed\",\"graph\":\"g0\",\"window\":" + window + "}";
      return Tuple2.of("g0", event.getBytes(UTF_8));
    }
  }
}
