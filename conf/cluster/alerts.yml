groups:
  - name: linchpin
    rules:
      - alert: LinchpinGraphNearBudget
        expr: >-
          flink_taskmanager_job_task_operator_linchpin_largestComponentBytes
          > 0.8 * flink_taskmanager_job_task_operator_linchpin_memoryBudgetBytes
        annotations:
          summary: One component takes over 80% of its subtask's budget; from 90% the job may stop.
      - alert: LinchpinRejectsRecords
        expr: delta(flink_taskmanager_job_task_operator_linchpin_rejections[10m]) > 0
        annotations:
          summary: Records are being rejected; see the input.rejected events.
      - alert: LinchpinCommitsNothing
        expr: changes(flink_jobmanager_job_numberOfCompletedCheckpoints[5m]) == 0
        annotations:
          summary: No checkpoint for five minutes; Kafka aborts a transaction after fifteen.
