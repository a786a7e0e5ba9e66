apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: nats
spec:
  replicas: 3
  # None is ready until two have elected a leader.
  podManagementPolicy: Parallel
  template:
    spec:
      affinity:
        podAntiAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/hostname
              labelSelector:
                matchLabels: { app.kubernetes.io/name: nats }
      containers:
        - name: nats
          args:
            - --config=$(NATS_CONFIG)
            # A folder of its own: a cluster would delete the streams that a lone server has left.
            - --store_dir=/data/cluster
            - --port=4222
            - --http_port=8222
            - --user=lull
            - --pass=$(NATS_PASSWORD)
            - --server_name=$(POD_NAME)
            - --cluster_name=lull
            - --cluster=nats://route:$(ROUTE_PASSWORD)@0.0.0.0:6222
            - --routes=nats://route:$(ROUTE_PASSWORD)@nats-0.nats:6222,nats://route:$(ROUTE_PASSWORD)@nats-1.nats:6222,nats://route:$(ROUTE_PASSWORD)@nats-2.nats:6222
          ports:
            - { name: routes, containerPort: 6222 }
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef: { fieldPath: metadata.name }
            - name: ROUTE_PASSWORD
              valueFrom:
                secretKeyRef: { name: lull-secrets, key: nats-route-password }
