apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: optimizer
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: optimizer }
  minReplicas: 2
  maxReplicas: 8
  metrics:
    - type: External
      external:
        # The runs that wait or are at work, over all optimizers.
        metric: { name: lull_queue_runs }
        # As many as one pod works on at once: keep it equal to LULL_CONCURRENT_RUNS.
        target: { type: AverageValue, averageValue: '2' }
  behavior:
    # Slowly, because a run that a stopping pod cannot finish starts again elsewhere.
    scaleDown:
      stabilizationWindowSeconds: 600
      policies: [{ type: Pods, value: 1, periodSeconds: 300 }]
