# A Prometheus configuration for the cluster of config.yaml. List your own hosts as targets.
global:
  scrape_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: flink
    static_configs:
      - targets: ["localhost:9249", "localhost:9250"]
