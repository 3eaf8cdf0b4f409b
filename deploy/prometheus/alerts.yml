groups:
  - name: tcslam-service
    rules:
      - alert: TcslamDown
        expr: up{job="tcslam"} == 0 or absent(up{job="tcslam"})
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: The service is down, or refuses the token that Prometheus holds.

      - alert: TcslamRefusesBatches
        expr: sum by (instance, code) (rate(tcslam_batches_refused_total{code=~"queue_full|unavailable"}[2m])) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "Batches keep being refused as {{ $labels.code }}. Check the load, /readyz and the store."

      # The second half catches a series that is born with its first failure, which increase() does not see.
      - alert: TcslamFailure
        expr: |
          increase(tcslam_batches_refused_total{code=~"internal|estimator_failed"}[10m]) > 0
          or (
            tcslam_batches_refused_total{code=~"internal|estimator_failed"} > 0
            unless last_over_time(tcslam_batches_refused_total[1h] offset 10m)
          )
        labels: { severity: warning }
        annotations:
          summary: "A batch failed as {{ $labels.code }}. The log has the cause."

      - alert: TcslamWorkerRestarted
        expr: increase(tcslam_worker_restarts_total[10m]) > 0
        labels: { severity: warning }
        annotations:
          summary: A worker thread died and was replaced. The log has the cause.

      - alert: TcslamBrokerAway
        expr: tcslam_mqtt_connected == 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: The MQTT broker is out of reach or refuses the service. The log has the cause.

      - alert: TcslamSlow
        expr: histogram_quantile(0.99, sum by (instance, le) (rate(tcslam_batch_duration_seconds_bucket[5m]))) > 0.05
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Over 1% of batches wait more than 50 ms for their answer.

      - alert: TcslamOverloaded
        expr: rate(tcslam_reports_shed_total[1m]) > 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: Reports keep being shed, so that positions stay fresh. The log names the segments. Add cores or instances.

  - name: tcslam-store
    rules:
      - alert: TcslamStoreFilling
        expr: tcslam_store_used_bytes / tcslam_store_capacity_bytes > 0.7
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The store is over 70% full, and from 80% on it drops history. Give it more room, or lower historyS.

      - alert: TcslamHistoryShed
        expr: increase(tcslam_store_sheddings_total[15m]) > 0
        labels: { severity: warning }
        annotations:
          summary: The store is short of room, so tracks and retained input are dropped before their time.

      - alert: TcslamSegmentDamaged
        expr: tcslam_segments_damaged > 0
        labels: { severity: critical }
        annotations:
          summary: A segment cannot be loaded. GET /v1/segments names it under damaged.

  - name: tcslam-positions
    rules:
      - alert: TcslamRejectsReports
        expr: |
          sum by (instance) (rate(tcslam_reports_total{outcome!~"accepted|duplicate"}[5m]))
            / sum by (instance) (rate(tcslam_reports_total[5m])) > 0.05
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Over 5% of reports are rejected. The answers to the vehicles say why.

      - alert: TcslamOverconfident
        expr: rate(tcslam_innovation_squared_total[5m]) / rate(tcslam_innovation_degrees_total[5m]) > 1.5
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Paths scatter more than the noise settings say, so the stated ellipses are too small.

      - alert: TcslamVehiclesUnplaced
        expr: |
          sum by (instance) (tcslam_vehicles{mode=~"pending|dead-reckoning"})
            / sum by (instance) (tcslam_vehicles) > 0.5
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Most vehicles are pending or dead-reckoning. Check their paths and the segments' diagnostics.

      - alert: TcslamMapUnsteady
        expr: increase(tcslam_map_events_total{event="reanchored"}[15m]) > 5
        labels: { severity: warning }
        annotations:
          summary: Maps keep being anchored anew. Check the stations' surveyed positions.

      # By the share of the time, since an entry clears whenever the faulty vehicles have left.
      - alert: TcslamDiagnostic
        expr: avg_over_time(clamp_max(tcslam_diagnostics, 1)[10m:30s]) > 0.5
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: "Segments keep listing {{ $labels.code }}. The log names them, the vehicles and the remedy."
