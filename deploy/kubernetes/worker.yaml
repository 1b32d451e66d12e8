# kubectl scale deployment evenlight-worker --replicas=20
apiVersion: apps/v1
kind: Deployment
metadata:
  name: evenlight-worker
spec:
  replicas: 4
  selector:
    matchLabels:
      app: evenlight-worker
  template:
    metadata:
      labels:
        app: evenlight-worker
    spec:
      # SIGTERM drains a worker; this is how long its running tasks may take.
      terminationGracePeriodSeconds: 120
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: worker
          image: evenlight
          imagePullPolicy: IfNotPresent
          args: [worker]
          env:
            - { name: EVENLIGHT_JOIN, value: "evenlight-seed:7070" }
            - { name: EVENLIGHT_CREDENTIALS, value: /run/secrets/worker.pem }
            - { name: EVENLIGHT_THREADS, value: "2" }
            - { name: EVENLIGHT_MEMORY, value: 700Mi }
            - { name: EVENLIGHT_CACHE, value: 1Gi }
            - { name: EVENLIGHT_CACHE_DIR, value: /tmp }
            - { name: EVENLIGHT_HEALTH, value: "0.0.0.0:8471" }
            - { name: EVENLIGHT_LOG_FORMAT, value: json }
          ports:
            - { name: health, containerPort: 8471 }
          # Not /readyz: a worker that waits for a job is sound, and must not hold up a rollout.
          readinessProbe:
            httpGet: { path: /healthz, port: health }
          livenessProbe:
            httpGet: { path: /healthz, port: health }
            timeoutSeconds: 10
            failureThreshold: 6
          resources:
            requests: { cpu: "2", memory: 1Gi }
            limits: { memory: 1536Mi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: credentials, mountPath: /run/secrets, readOnly: true }
            - { name: cache, mountPath: /tmp }
      volumes:
        - { name: credentials, secret: { secretName: evenlight-worker, defaultMode: 0440 } }
        - { name: cache, emptyDir: { sizeLimit: 4Gi } }
