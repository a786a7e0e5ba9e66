# Named callers, from the key callers.yaml of the Secret lull-callers; see docs/deploying.md.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - path: mount.yaml
    target: { kind: Deployment, name: optimizer }
