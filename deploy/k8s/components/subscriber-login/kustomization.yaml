# Adds the NATS login `subscriber`, which reads finished schedules and nothing else; see docs/deploying.md.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
configMapGenerator:
  - name: nats-config
    behavior: merge
    files: [logins.conf]
patches:
  - path: passwords.yaml
    target: { kind: StatefulSet, name: nats }
