# Parses weather files into datasets, which NATS keeps.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: weather-ingest
  labels: { app.kubernetes.io/name: weather-ingest, app.kubernetes.io/component: service }
spec:
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/name: weather-ingest }
  template:
    metadata:
      labels: { app.kubernetes.io/name: weather-ingest, app.kubernetes.io/component: service }
    spec:
      serviceAccountName: weather-ingest
      enableServiceLinks: false
      terminationGracePeriodSeconds: 35
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/name: weather-ingest }
      containers:
        - name: service
          image: lull
          args: [serve, weather-ingest]
          ports:
            - { name: grpc, containerPort: 50051 }
            - { name: metrics, containerPort: 9464 }
          envFrom:
            - configMapRef: { name: lull-settings }
          env:
            - { name: LULL_LISTEN, value: '0.0.0.0:50051' }
            - { name: LULL_METRICS_LISTEN, value: '0.0.0.0:9464' }
            - { name: LULL_NATS_USER, value: lull }
            - name: LULL_NATS_PASSWORD
              valueFrom:
                secretKeyRef: { name: lull-secrets, key: nats-password }
            - name: LULL_TOKEN
              valueFrom:
                secretKeyRef: { name: lull-secrets, key: token }
          lifecycle:
            # Callers go on being sent here for a moment after the pod is told to stop.
            preStop:
              exec: { command: [sleep, '5'] }
          startupProbe:
            httpGet: { path: /livez, port: metrics }
            periodSeconds: 2
            failureThreshold: 30
          livenessProbe:
            httpGet: { path: /livez, port: metrics }
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /readyz, port: metrics }
            periodSeconds: 5
            timeoutSeconds: 3
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { cpu: '2', memory: 4Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
---
apiVersion: v1
kind: Service
metadata:
  name: weather-ingest
spec:
  # Headless: the optimizer spreads its calls over the pods itself. One address would pin it to one pod.
  clusterIP: None
  selector: { app.kubernetes.io/name: weather-ingest }
  ports:
    - { name: grpc, port: 50051, targetPort: grpc }
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: weather-ingest
automountServiceAccountToken: false
