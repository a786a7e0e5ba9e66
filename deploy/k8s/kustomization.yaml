# The whole system in the namespace lull. See docs/deploying.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: lull
resources:
  - namespace.yaml
  - base
components:
  - components/nats
  - components/autoscaling
  - components/disruption-budgets
  - components/network-policies
images:
  # Name your own image here, or in an overlay as the manual shows.
  - { name: lull, newName: lull, newTag: 0.1.0 }
