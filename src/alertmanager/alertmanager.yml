# Gets the physics alerts from the sink, and those about vnstream itself from Prometheus.
route:
  receiver: control-room
  group_by: [alertname, run]
  group_wait: 5s
  group_interval: 30s
  repeat_interval: 4h
  routes:
    # A producer that makes up run names leaves each of them silent: one message tells of all.
    - matchers: ['alertname="NO_DATA"']
      group_by: [alertname]

inhibit_rules:
  - source_matchers: ['alertname="VnstreamProcessorDown"']
    target_matchers: ['alertname="VnstreamResultsStale"']

receivers:
  # As it stands this notifies nobody, and alerts show on Alertmanager's own page. Add your site's channel, such as
  #   webhook_configs: [{url: "https://example.org/alerts"}]
  - name: control-room
