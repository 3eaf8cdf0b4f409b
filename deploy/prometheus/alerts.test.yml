rule_files: [alerts.yml]

tests:
  - name: a target that is down, but not one missed scrape
    interval: 1m
    input_series:
      - { series: 'up{job="tcslam",instance="bad"}', values: 1x5 0x30 }
      - { series: 'up{job="tcslam",instance="good"}', values: 1x19 0 1x10 }
    alert_rule_test:
      - alertname: TcslamDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: critical, job: tcslam, instance: bad }
            exp_annotations:
              summary: The service is down, or refuses the token that Prometheus holds.

  - name: no target at all
    interval: 1m
    input_series:
      - { series: 'up{job="other"}', values: 1x30 }
    alert_rule_test:
      - alertname: TcslamDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: critical, job: tcslam }
            exp_annotations:
              summary: The service is down, or refuses the token that Prometheus holds.

  - name: lasting refusals, but not a short burst or the caller's own faults
    interval: 1m
    input_series:
      - { series: 'tcslam_batches_refused_total{instance="bad",code="queue_full"}', values: 0+5x30 }
      - { series: 'tcslam_batches_refused_total{instance="good",code="unavailable"}', values: 0x19 50x10 }
      - { series: 'tcslam_batches_refused_total{instance="good",code="too_large"}', values: 0+5x30 }
    alert_rule_test:
      - alertname: TcslamRefusesBatches
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: critical, instance: bad, code: queue_full }
            exp_annotations:
              summary: Batches keep being refused as queue_full. Check the load, /readyz and the store.

  - name: a first failure, but not an old one
    interval: 1m
    input_series:
      - { series: 'tcslam_batches_refused_total{instance="bad",code="estimator_failed"}', values: _x18 1x10 }
      - { series: 'tcslam_batches_refused_total{instance="good",code="internal"}', values: 1x30 }
    alert_rule_test:
      - alertname: TcslamFailure
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: warning, instance: bad, code: estimator_failed }
            exp_annotations:
              summary: A batch failed as estimator_failed. The log has the cause.

  - name: a further failure
    interval: 1m
    input_series:
      - { series: 'tcslam_batches_refused_total{instance="bad",code="internal"}', values: 1x17 2x10 }
    alert_rule_test:
      - alertname: TcslamFailure
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: warning, instance: bad, code: internal }
            exp_annotations:
              summary: A batch failed as internal. The log has the cause.

  - name: a recent restart, but not an old one
    interval: 1m
    input_series:
      - { series: 'tcslam_worker_restarts_total{instance="bad"}', values: 0x17 1x10 }
      - { series: 'tcslam_worker_restarts_total{instance="good"}', values: 0 1x30 }
    alert_rule_test:
      - alertname: TcslamWorkerRestarted
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: warning, instance: bad }
            exp_annotations:
              summary: A worker thread died and was replaced. The log has the cause.

  - name: a broker that stays away, but not one that restarts
    interval: 30s
    input_series:
      - { series: 'tcslam_mqtt_connected{instance="bad"}', values: 1 0x9 }
      - { series: 'tcslam_mqtt_connected{instance="good"}', values: 1x7 0 1 }
    alert_rule_test:
      - alertname: TcslamBrokerAway
        eval_time: 4m
        exp_alerts:
          - exp_labels: { severity: warning, instance: bad }
            exp_annotations:
              summary: The MQTT broker is out of reach or refuses the service. The log has the cause.

  - name: 2% of slow batches, but not 0.5%
    interval: 1m
    input_series:
      - { series: 'tcslam_batch_duration_seconds_bucket{instance="bad",le="0.05"}', values: 0+980x30 }
      - { series: 'tcslam_batch_duration_seconds_bucket{instance="bad",le="0.1"}', values: 0+1000x30 }
      - { series: 'tcslam_batch_duration_seconds_bucket{instance="bad",le="+Inf"}', values: 0+1000x30 }
      - { series: 'tcslam_batch_duration_seconds_bucket{instance="good",le="0.05"}', values: 0+995x30 }
      - { series: 'tcslam_batch_duration_seconds_bucket{instance="good",le="0.1"}', values: 0+1000x30 }
      - { series: 'tcslam_batch_duration_seconds_bucket{instance="good",le="+Inf"}', values: 0+1000x30 }
    alert_rule_test:
      - alertname: TcslamSlow
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: warning, instance: bad }
            exp_annotations:
              summary: Over 1% of batches wait more than 50 ms for their answer.

  - name: shedding that lasts, but not one stall
    interval: 15s
    input_series:
      - { series: 'tcslam_reports_shed_total{instance="bad"}', values: 0+100x40 }
      - { series: 'tcslam_reports_shed_total{instance="good"}', values: 0x36 500x4 }
    alert_rule_test:
      - alertname: TcslamOverloaded
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: critical, instance: bad }
            exp_annotations:
              summary: Reports keep being shed, so that positions stay fresh. The log names the segments. Add cores or instances.

  - name: a store that fills, but not one with room or with no known limit
    interval: 1m
    input_series:
      - series: 'tcslam_store_used_bytes{instance="bad"}'
        values: 50+2x20
      - series: 'tcslam_store_capacity_bytes{instance="bad"}'
        values: 100x20
      - series: 'tcslam_store_used_bytes{instance="good"}'
        values: 60x20
      - series: 'tcslam_store_capacity_bytes{instance="good"}'
        values: 100x20
      - series: 'tcslam_store_used_bytes{instance="unlimited"}'
        values: 90x20
      - series: 'tcslam_store_capacity_bytes{instance="unlimited"}'
        values: Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf Inf
    alert_rule_test:
      - alertname: TcslamStoreFilling
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: warning, instance: bad }
            exp_annotations:
              summary: The store is over 70% full, and from 80% on it drops history. Give it more room, or lower historyS.

  - name: history that was shed lately, but not long ago
    interval: 1m
    input_series:
      - series: 'tcslam_store_sheddings_total{instance="bad"}'
        values: 0x15 1x5
      - series: 'tcslam_store_sheddings_total{instance="good"}'
        values: 0 3x20
    alert_rule_test:
      - alertname: TcslamHistoryShed
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: warning, instance: bad }
            exp_annotations:
              summary: The store is short of room, so tracks and retained input are dropped before their time.

  - name: a damaged segment, until it is deleted
    interval: 1m
    input_series:
      - series: 'tcslam_segments_damaged{instance="bad"}'
        values: 0x15 1x5
      - series: 'tcslam_segments_damaged{instance="good"}'
        values: 1x10 0x10
    alert_rule_test:
      - alertname: TcslamSegmentDamaged
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: critical, instance: bad }
            exp_annotations:
              summary: A segment cannot be loaded. GET /v1/segments names it under damaged.

  - name: stale reports, but not retries
    interval: 1m
    input_series:
      - { series: 'tcslam_reports_total{instance="bad",outcome="accepted"}', values: 0+90x30 }
      - { series: 'tcslam_reports_total{instance="bad",outcome="stale"}', values: 0+10x30 }
      - { series: 'tcslam_reports_total{instance="good",outcome="accepted"}', values: 0+90x30 }
      - { series: 'tcslam_reports_total{instance="good",outcome="duplicate"}', values: 0+50x30 }
      - { series: 'tcslam_reports_total{instance="good",outcome="stale"}', values: 0+2x30 }
    alert_rule_test:
      - alertname: TcslamRejectsReports
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: warning, instance: bad }
            exp_annotations:
              summary: Over 5% of reports are rejected. The answers to the vehicles say why.

  - name: innovations of twice their due, but not honest ones or none
    interval: 1m
    input_series:
      - { series: 'tcslam_innovation_squared_total{instance="bad"}', values: 0+200x30 }
      - { series: 'tcslam_innovation_degrees_total{instance="bad"}', values: 0+100x30 }
      - { series: 'tcslam_innovation_squared_total{instance="good"}', values: 0+110x30 }
      - { series: 'tcslam_innovation_degrees_total{instance="good"}', values: 0+100x30 }
      - { series: 'tcslam_innovation_squared_total{instance="idle"}', values: 0+0x30 }
      - { series: 'tcslam_innovation_degrees_total{instance="idle"}', values: 0+0x30 }
    alert_rule_test:
      - alertname: TcslamOverconfident
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: warning, instance: bad }
            exp_annotations:
              summary: Paths scatter more than the noise settings say, so the stated ellipses are too small.

  - name: most vehicles, but not a few or an empty road
    interval: 1m
    input_series:
      - { series: 'tcslam_vehicles{instance="bad",mode="pending"}', values: 3x30 }
      - { series: 'tcslam_vehicles{instance="bad",mode="dead-reckoning"}', values: 3x30 }
      - { series: 'tcslam_vehicles{instance="bad",mode="anchored"}', values: 4x30 }
      - { series: 'tcslam_vehicles{instance="good",mode="pending"}', values: 3x30 }
      - { series: 'tcslam_vehicles{instance="good",mode="anchored"}', values: 4x30 }
      - { series: 'tcslam_vehicles{instance="idle",mode="pending"}', values: 0x30 }
    alert_rule_test:
      - alertname: TcslamVehiclesUnplaced
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: warning, instance: bad }
            exp_annotations:
              summary: Most vehicles are pending or dead-reckoning. Check their paths and the segments' diagnostics.

  - name: repeated anchoring, but not a single one or other events
    interval: 1m
    input_series:
      - { series: 'tcslam_map_events_total{instance="bad",event="reanchored"}', values: 0+1x30 }
      - { series: 'tcslam_map_events_total{instance="good",event="reanchored"}', values: 0x15 1x15 }
      - { series: 'tcslam_map_events_total{instance="good",event="joined"}', values: 0+9x30 }
    alert_rule_test:
      - alertname: TcslamMapUnsteady
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: warning, instance: bad, event: reanchored }
            exp_annotations:
              summary: Maps keep being anchored anew. Check the stations' surveyed positions.

  - name: a diagnostic that lasts or keeps coming back, but not a brief one in many segments
    interval: 1m
    input_series:
      - { series: 'tcslam_diagnostics{instance="bad",code="speed_in_wrong_unit"}', values: 1x30 }
      - { series: 'tcslam_diagnostics{instance="bad",code="id_shared"}', values: 0x9 1 1 1 0 1 1 1 0 1 1 1 }
      - { series: 'tcslam_diagnostics{instance="good",code="fix_contradicted"}', values: 0x16 9 9 0x5 }
      - { series: 'tcslam_diagnostics{instance="good",code="id_shared"}', values: 0x30 }
    alert_rule_test:
      - alertname: TcslamDiagnostic
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: warning, instance: bad, code: speed_in_wrong_unit }
            exp_annotations:
              summary: Segments keep listing speed_in_wrong_unit. The log names them, the vehicles and the remedy.
          - exp_labels: { severity: warning, instance: bad, code: id_shared }
            exp_annotations:
              summary: Segments keep listing id_shared. The log names them, the vehicles and the remedy.
