groups:
  - name: linchpin
    rules:
      - alert: LinchpinGraphNearBudget
        expr: >-
          flink_taskmanager_job_task_operator_linchpin_largestGraphBytes
          > 0.8 * flink_taskmanager_job_task_operator_linchpin_memoryBudgetBytes
        annotations:
          summary: One graph takes over 80% of its subtask's budget; at 100% the job stops.
      - alert: LinchpinRejectsRecords
        expr: delta(flink_taskmanager_job_task_operator_linchpin_rejections[10m]) > 0
        annotations:
          summary: Records are being rejected; see the input.rejected events.
      - alert: LinchpinCommitsNothing
        expr: changes(flink_jobmanager_job_numberOfCompletedCheckpoints[5m]) == 0
        annotations:
          summary: No checkpoint for five minutes; Kafka aborts a transaction after fifteen.
