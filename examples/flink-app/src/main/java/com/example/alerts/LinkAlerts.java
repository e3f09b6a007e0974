package com.example.alerts;

import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.Linchpin;
import dev.linchpin.flink.LinchpinEvent;
import java.time.Duration;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;

/** Warns when a link of a network loses its backup, and when the network falls apart. */
public final class LinkAlerts {
  /** The job's own kind of record. */
  public record LinkReport(int second, String from, String to, boolean up) {}

  private LinkAlerts() {}

  public static void main(String[] args) throws Exception {
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment(loopback());
    env.setParallelism(1);

    DataStream<EdgeChange> changes =
        env.fromData(
                new LinkReport(1, "oslo", "stavanger", true),
                new LinkReport(2, "stavanger", "bergen", true),
                new LinkReport(3, "bergen", "trondheim", true),
                new LinkReport(4, "trondheim", "oslo", true),
                new LinkReport(70, "bergen", "trondheim", false),
                new LinkReport(130, "oslo", "stavanger", false),
                new LinkReport(190, "oslo", "stavanger", true),
                new LinkReport(195, "bergen", "trondheim", true))
            .assignTimestampsAndWatermarks(
                WatermarkStrategy.<LinkReport>forMonotonousTimestamps()
                    .withTimestampAssigner((report, previous) -> report.second() * 1000L))
            .map(LinkAlerts::toChange);

    DataStream<LinchpinEvent> events =
        Linchpin.builder()
            .setEventTimeWindow(Duration.ofMinutes(1))
            .setEventTypes(EventType.BRIDGE_ADDED, EventType.COMPONENT_SPLIT)
            .build()
            .analyze(changes);

    events.flatMap(LinkAlerts::toAlert, Types.STRING).print();
    env.execute("link alerts");
  }

  private static EdgeChange toChange(LinkReport report) {
    return report.up()
        ? EdgeChange.add(report.from(), report.to())
        : EdgeChange.remove(report.from(), report.to());
  }

  private static void toAlert(LinchpinEvent event, Collector<String> alerts) {
    if (event instanceof LinchpinEvent.WindowClosed closed) {
      alerts.collect(
          "window %s: %s links with no backup"
              .formatted(closed.window(), closed.summary().bridges()));
    } else if (event instanceof LinchpinEvent.Changed changed) {
      String when = "window " + changed.window() + ": ";
      if (changed.event() instanceof GraphEvent.Bridge link) {
        alerts.collect(when + link.source() + " - " + link.target() + " has lost its backup");
      } else if (changed.event() instanceof GraphEvent.Group split) {
        alerts.collect(when + "the network fell into " + split.parts().size() + " parts");
      }
    }
  }

  /** A local Flink listens on every address unless it is told otherwise. */
  private static Configuration loopback() {
    Configuration settings = new Configuration();
    settings.setString("jobmanager.bind-host", "127.0.0.1");
    settings.setString("taskmanager.bind-host", "127.0.0.1");
    settings.setString("rest.bind-address", "127.0.0.1");
    return settings;
  }
}
