package dev.linchpin.job.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.plan.ConfigFile;
import dev.linchpin.job.plan.RunFlags;
import dev.linchpin.job.plan.RunPlan;
import dev.linchpin.job.plan.SettingFlags;
import java.nio.file.Path;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

class FlinkSettingsTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource({
    "exponential-delay, --input TOPIC --output out",
    "exponential-delay, --input in --output TOPIC",
    "exponential-delay, --input in --output out --rejects TOPIC",
    "exponential-delay, --input in --output out --queries TOPIC",
    "exponential-delay, --input in --output out --table components=TOPIC",
    "none, --input in --output out --rejects bad --queries asked",
    "none, --input TOPIC",
    "none, --input - --output TOPIC"
  })
  void aLocalRunRestartsIfItUsesAServerAndCanReplay(String strategy, String arguments) {
    RunFlags flags = new RunFlags();
    CommandSpec spec = SettingFlags.addTo(CommandSpec.forAnnotatedObject(flags));
    new CommandLine(spec).parseArgs(arguments.replace("TOPIC", "kafka://127.0.0.1:1/t").split(" "));
    RunPlan plan = new RunPlan(flags, spec, ConfigFile.load(null));

    var settings = new FlinkSettings(plan, JobSubmission.LOCAL, new StreamExecutionEnvironment());

    assertThat(settings.build(null, scratch).toMap())
        .containsEntry("restart-strategy.type", strategy);
  }
}
