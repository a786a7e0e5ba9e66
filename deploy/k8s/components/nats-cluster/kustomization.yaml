# Makes the nats component three servers, each with a copy of everything, so that any one may be lost.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - budget.yaml
configMapGenerator:
  - name: lull-settings
    behavior: merge
    literals:
      - LULL_NATS_URL=nats://nats-0.nats:4222,nats://nats-1.nats:4222,nats://nats-2.nats:4222
      - LULL_NATS_REPLICAS=3
patches:
  - path: servers.yaml
    target: { kind: StatefulSet, name: nats }
  # The servers must find each other before any of them is ready.
  - patch: '[{ "op": "add", "path": "/spec/publishNotReadyAddresses", "value": true }]'
    target: { kind: Service, name: nats }
