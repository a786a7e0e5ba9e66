# Scales farm-power on its use of CPU, and the optimizer on its queue. docs/deploying.md says what the cluster needs.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - farm-power.yaml
  - optimizer.yaml
