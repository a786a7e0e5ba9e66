apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: nats
  labels: { app.kubernetes.io/name: nats, app.kubernetes.io/part-of: lull }
spec:
  serviceName: nats
  # A second pod would be a second, separate server. The component nats-cluster joins three.
  replicas: 1
  selector:
    matchLabels: { app.kubernetes.io/name: nats }
  template:
    metadata:
      labels: { app.kubernetes.io/name: nats, app.kubernetes.io/part-of: lull }
    spec:
      serviceAccountName: nats
      enableServiceLinks: false
      # The two lame-duck times of nats.conf, and time to close the store.
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: nats
          image: nats:2.14-alpine
          command: [nats-server]
          args:
            - --config=$(NATS_CONFIG)
            - --store_dir=/data
            - --port=4222
            - --http_port=8222
            - --user=lull
            # Not in nats.conf, whose parser takes a password such as 12ab for a bad number.
            - --pass=$(NATS_PASSWORD)
          ports:
            - { name: nats, containerPort: 4222 }
            - { name: monitor, containerPort: 8222 }
          env:
            - { name: NATS_CONFIG, value: /etc/lull/nats.conf }
            - name: NATS_PASSWORD
              valueFrom:
                secretKeyRef: { name: lull-secrets, key: nats-password }
          volumeMounts:
            - { name: config, mountPath: /etc/lull, readOnly: true }
            - { name: data, mountPath: /data }
          lifecycle:
            # Lame-duck mode: the server hands its streams to the others, and lets its clients go one by one.
            preStop:
              exec: { command: [nats-server, --signal, ldm=1] }
          startupProbe:
            httpGet: { path: /healthz, port: monitor }
            periodSeconds: 5
            failureThreshold: 120
          livenessProbe:
            httpGet: { path: '/healthz?js-enabled-only=true', port: monitor }
            timeoutSeconds: 5
          # Not the whole check: one stream that lags would take the server from the clients of all the others.
          readinessProbe:
            httpGet: { path: '/healthz?js-server-only=true', port: monitor }
            timeoutSeconds: 5
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { cpu: '2', memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
      volumes:
        - name: config
          configMap: { name: nats-config }
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 10Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: nats
spec:
  clusterIP: None
  selector: { app.kubernetes.io/name: nats }
  ports:
    - { name: nats, port: 4222, targetPort: nats }
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: nats
automountServiceAccountToken: false
