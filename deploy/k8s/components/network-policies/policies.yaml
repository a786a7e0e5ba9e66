apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: lull-deny-all
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/part-of: lull }
  policyTypes: [Ingress, Egress]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: lull-metrics
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/component: service }
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { lull/monitoring: 'true' }
      ports: [{ port: 9464 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: optimizer
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: optimizer }
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { lull/client: 'true' }
      ports: [{ port: 50053 }]
  egress:
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: weather-ingest }
      ports: [{ port: 50051 }]
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: farm-power }
      ports: [{ port: 50052 }]
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: nats }
      ports: [{ port: 4222 }]
    # DNS, at any address: clusters differ in where it runs.
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: weather-ingest
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: weather-ingest }
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: optimizer }
      ports: [{ port: 50051 }]
  egress:
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: nats }
      ports: [{ port: 4222 }]
    # DNS, at any address: clusters differ in where it runs.
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: farm-power
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: farm-power }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: optimizer }
        - namespaceSelector:
            matchLabels: { lull/client: 'true' }
      ports: [{ port: 50052 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: nats
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: nats }
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: optimizer }
        - podSelector:
            matchLabels: { app.kubernetes.io/name: weather-ingest }
        - namespaceSelector:
            matchLabels: { lull/subscriber: 'true' }
      ports: [{ port: 4222 }]
    # The routes of nats-cluster.
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: nats }
      ports: [{ port: 6222 }]
  egress:
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: nats }
      ports: [{ port: 6222 }]
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
