# Mount src/grafana/dashboards at this path.
apiVersion: 1
providers:
  - name: vnstream
    type: file
    options:
      path: /etc/grafana/dashboards
