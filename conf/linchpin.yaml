# Defaults for bin/linchpin run. A --config file has the same form and wins over this one,
# and flags win over both. docs/options.md lists the options.

# Any flag, by its name:
# window: 1d
# analyses: [components, biconnectivity, forest]

# Flink's own options.
flink:
  # RocksDB's caches and write buffers, outside the heap, for all subtasks together.
  taskmanager.memory.managed.size: 256m
  # Metrics for Prometheus. This reporter listens on every address of the machine.
  # metrics.reporter.prom.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
  # metrics.reporter.prom.port: 9249

# Kafka's client properties. docs/kafka.md has those for SASL and TLS.
# kafka:
#   consumer:
#     group.id: linchpin
#   producer:
#     compression.type: zstd
