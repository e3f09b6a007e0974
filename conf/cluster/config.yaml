# Settings for a Flink cluster that runs Linchpin. Merge them into the cluster's own
# conf/config.yaml; docs/sizing.md says how to size them.

jobmanager.memory.process.size: 2g

# The graphs live on the heap. RocksDB needs more memory only for spilled components.
taskmanager.memory.process.size: 8g
taskmanager.memory.managed.size: 512m
taskmanager.memory.network.max: 256m

# One slot gives one subtask the whole heap and all the cores. Use more for many small graphs.
taskmanager.numberOfTaskSlots: 1

state.backend.type: rocksdb
state.backend.rocksdb.compression.per.level: NO_COMPRESSION
state.backend.rocksdb.compaction.level.use-dynamic-size: true
# For the look-ups of spilled components. Never set the first without the second.
state.backend.rocksdb.use-bloom-filter: true
state.backend.rocksdb.memory.partitioned-index-filters: true
execution.checkpointing.incremental: true
execution.checkpointing.interval: 10 s
execution.checkpointing.num-retained: 2
execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION

# Every process must reach these: a shared disk, or hdfs:// or s3://.
execution.checkpointing.dir: file:///var/lib/linchpin/checkpoints
execution.checkpointing.savepoint-dir: file:///var/lib/linchpin/savepoints

# Losing one TaskManager can take several attempts, so they are not limited.
restart-strategy.type: exponential-delay
restart-strategy.exponential-delay.max-backoff: 30 s

# Each process takes the first free port. See prometheus.yml.
metrics.reporter.prom.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
metrics.reporter.prom.port: 9249-9259
