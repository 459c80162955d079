# For the services of docker-compose.yml. Mount this folder at /etc/prometheus.
# Where HTTP needs a token, add to each job:  authorization: {credentials_file: /path/to/token}
global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files:
  - rules.yml

alerting:
  alertmanagers:
    - static_configs:
        - targets: ["alertmanager:9093"]

scrape_configs:
  - job_name: vnstream-sink
    static_configs:
      - targets: ["sink:8080"]

  # The service can be scaled, and its name resolves to every instance.
  - job_name: vnstream-processor
    dns_sd_configs:
      - names: [processor]
        type: A
        port: 8081
        refresh_interval: 10s
