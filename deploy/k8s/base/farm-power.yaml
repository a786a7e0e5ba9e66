# Evaluates wakes, on one core for each pod.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: farm-power
  labels: { app.kubernetes.io/name: farm-power, app.kubernetes.io/component: service }
spec:
  # No count of replicas, which would undo the autoscaler or `kubectl scale` at each apply.
  selector:
    matchLabels: { app.kubernetes.io/name: farm-power }
  template:
    metadata:
      labels: { app.kubernetes.io/name: farm-power, app.kubernetes.io/component: service }
    spec:
      serviceAccountName: farm-power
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
            matchLabels: { app.kubernetes.io/name: farm-power }
      containers:
        - name: service
          image: lull
          args: [serve, farm-power]
          ports:
            - { name: grpc, containerPort: 50052 }
            - { name: metrics, containerPort: 9464 }
          envFrom:
            - configMapRef: { name: lull-settings }
          env:
            - { name: LULL_LISTEN, value: '0.0.0.0:50052' }
            - { name: LULL_METRICS_LISTEN, value: '0.0.0.0:9464' }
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
            requests: { cpu: '1', memory: 256Mi }
            limits: { cpu: '2', memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
---
apiVersion: v1
kind: Service
metadata:
  name: farm-power
spec:
  # Headless: the optimizer spreads its calls over the pods itself. One address would pin it to one pod.
  clusterIP: None
  selector: { app.kubernetes.io/name: farm-power }
  ports:
    - { name: grpc, port: 50052, targetPort: grpc }
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: farm-power
automountServiceAccountToken: false
