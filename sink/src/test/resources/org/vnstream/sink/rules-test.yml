# For "promtool test rules". The path is from this file's copy under target/test-classes.
rule_files:
  - ../../../../../../src/prometheus/rules.yml

tests:
  - name: a healthy system is quiet, and so is an idle run
    interval: 15s
    input_series:
      - {series: 'up{job="vnstream-sink"}', values: 1x60}
      - {series: vnstream_healthy, values: 1x60}
      - {series: vnstream_processor_lag_records, values: 900000-5000x60}
      - {series: vnstream_processor_fit_seconds_count, values: 0x60}
      - {series: 'vnstream_data_age_seconds{run="r"}', values: 0+15x60}
      - {series: 'vnstream_run_state{run="r",state="RUNNING"}', values: 0x60}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 10m, exp_samples: []}

  - name: every rule can fire
    interval: 15s
    input_series:
      - {series: 'up{job="vnstream-sink"}', values: 0x60}
      - {series: vnstream_healthy, values: 0x60}
      - {series: vnstream_processor_lag_records, values: 20000+100x60}
      - {series: vnstream_sink_lag_records, values: 9000x60}
      - {series: 'vnstream_data_age_seconds{run="r"}', values: 0+15x60}
      - {series: 'vnstream_run_state{run="r",state="RUNNING"}', values: 1x60}
      - {series: 'vnstream_run_state{run="q",state="INCOMPLETE"}', values: 1x60}
      - {series: 'vnstream_alert_deliveries_total{outcome="failed"}', values: 0+1x60}
    promql_expr_test:
      - expr: count(count by (alertname) (count_over_time(ALERTS{alertstate="firing"}[12m])))
        eval_time: 12m
        exp_samples: [{labels: "{}", value: 8}]
