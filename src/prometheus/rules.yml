# These rules watch vnstream itself. The sink sends the alerts of the physics checks straight to Alertmanager.
groups:
  - name: vnstream
    rules:
      - alert: VnstreamSinkDown
        expr: absent(up{job="vnstream-sink"} == 1)
        for: 1m
        labels: {service: vnstream, severity: critical}
        annotations:
          summary: No sink answers, so no alert about a run is delivered.

      - alert: VnstreamProcessorDown
        expr: absent(vnstream_processor_fit_seconds_count)
        for: 1m
        labels: {service: vnstream, severity: critical}
        annotations:
          summary: No processor answers, so no event is fitted. Events wait in Kafka.

      - alert: VnstreamUnhealthy
        expr: vnstream_healthy == 0
        for: 1m
        labels: {service: vnstream, severity: critical}
        annotations:
          summary: "{{ $labels.instance }} is unhealthy. Its /health gives the cause."

      - alert: VnstreamProcessorBehind
        expr: max(vnstream_processor_lag_records) > 10000 and max(deriv(vnstream_processor_lag_records[2m])) > 0
        for: 5m
        labels: {service: vnstream, severity: warning}
        annotations:
          summary: "The processor is {{ $value | humanize }} events behind, and falling further."

      - alert: VnstreamSinkBehind
        expr: vnstream_sink_lag_records > 5000
        for: 5m
        labels: {service: vnstream, severity: warning}
        annotations:
          summary: "The sink is {{ $value | humanize }} records behind."

      - alert: VnstreamResultsStale
        expr: vnstream_data_age_seconds > 60 and on (instance, run) vnstream_run_state{state="RUNNING"} == 1
        for: 1m
        labels: {service: vnstream, severity: warning}
        annotations:
          summary: "The results of run {{ $labels.run }} are {{ $value | humanizeDuration }} old, though it is not idle."

      - alert: VnstreamRunIncomplete
        expr: >-
          vnstream_run_state{state="INCOMPLETE"} == 1
          unless vnstream_run_state{state="INCOMPLETE"} offset 15m == 1
        for: 1m
        labels: {service: vnstream, severity: warning}
        annotations:
          summary: "Run {{ $labels.run }} stopped without all of its events."

      - alert: VnstreamAlertsUndelivered
        expr: increase(vnstream_alert_deliveries_total{outcome=~"failed|refused"}[2m]) > 0
        for: 1m
        labels: {service: vnstream, severity: warning}
        annotations:
          summary: "The sink cannot deliver alerts to the {{ $labels.receiver }}."
