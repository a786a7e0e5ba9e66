# Queues and works on runs. Clients need only this service.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: optimizer
  labels: { app.kubernetes.io/name: optimizer, app.kubernetes.io/component: service }
spec:
  # No count of replicas, which would undo the autoscaler or `kubectl scale` at each apply.
  selector:
    matchLabels: { app.kubernetes.io/name: optimizer }
  template:
    metadata:
      labels: { app.kubernetes.io/name: optimizer, app.kubernetes.io/component: service }
    spec:
      serviceAccountName: optimizer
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
            matchLabels: { app.kubernetes.io/name: optimizer }
      containers:
        - name: service
          image: lull
          args: [serve, optimizer]
          ports:
            - { name: grpc, containerPort: 50053 }
            - { name: metrics, containerPort: 9464 }
          envFrom:
            - configMapRef: { name: lull-settings }
          env:
            - { name: LULL_LISTEN, value: '0.0.0.0:50053' }
            - { name: LULL_METRICS_LISTEN, value: '0.0.0.0:9464' }
            - { name: LULL_WEATHER_TARGET, value: 'weather-ingest:50051' }
            - { name: LULL_POWER_TARGET, value: 'farm-power:50052' }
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
            requests: { cpu: '1', memory: 2Gi }
            limits: { cpu: '4', memory: 8Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
---
apiVersion: v1
kind: Service
metadata:
  name: optimizer
spec:
  selector: { app.kubernetes.io/name: optimizer }
  ports:
    - { name: grpc, port: 50053, targetPort: grpc }
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: optimizer
automountServiceAccountToken: false
