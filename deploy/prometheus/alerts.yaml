# Alert rules for a fleet. Name this file under rule_files, and scrape the dashboard's /metrics under the job name evenlight.
groups:
  - name: evenlight
    rules:
      # The age is that of the key stale-after in the fleet's file. A camera without that key is never stale.
      - alert: EvenlightCameraStale
        expr: evenlight_stale == 1
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "The camera {{ $labels.camera }} has given no good frame for longer than its stale-after."
      - alert: EvenlightCameraTrouble
        expr: evenlight_trouble == 1
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: "The runs of the camera {{ $labels.camera }} keep failing. The dashboard gives the cause."
      # A fleet that has stopped reports no stale camera.
      - alert: EvenlightDown
        expr: up{job="evenlight"} == 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "Evenlight does not answer at {{ $labels.instance }}."
