# A node drain takes one pod of each service at a time. A budget for a lone NATS pod would block the drain.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - budgets.yaml
