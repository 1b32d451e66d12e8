# Needs the image in a registry that the cluster can reach, claims named evenlight-archive and evenlight-out, and:
#   evenlight credentials --out keys
#   kubectl create secret generic evenlight-seed --from-file=keys/seed.pem
#   kubectl create secret generic evenlight-worker --from-file=keys/worker.pem
apiVersion: v1
kind: Service
metadata:
  name: evenlight-seed
spec:
  # Workers use the cluster port at the pod's own address, which the seed tells them.
  selector:
    app: evenlight-seed
  ports:
    - { name: join, port: 7070, targetPort: join }
    - { name: dashboard, port: 8470, targetPort: dashboard }
---
apiVersion: batch/v1
kind: Job
metadata:
  name: evenlight-seed
spec:
  # A restarted seed goes on from its ledger.
  backoffLimit: 6
  # Exit codes 1 (the work failed, if only for one frame) and 2 (refused input) need a person. This takes Kubernetes 1.26 or later.
  podFailurePolicy:
    rules:
      - { action: FailJob, onExitCodes: { containerName: seed, operator: In, values: [1, 2] } }
      - { action: Ignore, onPodConditions: [{ type: DisruptionTarget, status: "True" }] }
  template:
    metadata:
      labels:
        app: evenlight-seed
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      # Otherwise each service named evenlight-... would set EVENLIGHT_... variables.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: seed
          image: evenlight
          imagePullPolicy: IfNotPresent
          args: [seed]
          env:
            - { name: EVENLIGHT_ARCHIVE, value: /archive }
            # A folder within the volume, whose root may hold lost+found.
            - { name: EVENLIGHT_OUT, value: /out/results }
            - { name: EVENLIGHT_LISTEN, value: "0.0.0.0:7070" }
            - { name: EVENLIGHT_CREDENTIALS, value: /run/secrets/seed.pem }
            - { name: EVENLIGHT_THREADS, value: "0" }
            - { name: EVENLIGHT_HTTP, value: "0.0.0.0:8470" }
            - { name: EVENLIGHT_HTTP_NAME, value: "localhost,evenlight-seed" }
            - { name: EVENLIGHT_LOG_FORMAT, value: json }
          ports:
            - { name: join, containerPort: 7070 }
            - { name: cluster, containerPort: 7071 }
            - { name: dashboard, containerPort: 8470 }
          readinessProbe:
            httpGet: { path: /healthz, port: dashboard, scheme: HTTPS }
            periodSeconds: 2
          livenessProbe:
            httpGet: { path: /healthz, port: dashboard, scheme: HTTPS }
            timeoutSeconds: 10
            failureThreshold: 12
          resources:
            requests: { cpu: "1", memory: 1Gi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: archive, mountPath: /archive, readOnly: true }
            - { name: out, mountPath: /out }
            - { name: credentials, mountPath: /run/secrets, readOnly: true }
            - { name: temporary, mountPath: /tmp }
      volumes:
        - { name: archive, persistentVolumeClaim: { claimName: evenlight-archive, readOnly: true } }
        - { name: out, persistentVolumeClaim: { claimName: evenlight-out } }
        - { name: credentials, secret: { secretName: evenlight-seed, defaultMode: 0440 } }
        - { name: temporary, emptyDir: {} }
