apiVersion: apps/v1
kind: Deployment
metadata:
  name: optimizer
spec:
  template:
    spec:
      containers:
        - name: service
          env:
            - { name: LULL_CALLERS_FILE, value: /etc/lull/callers/callers.yaml }
          volumeMounts:
            - { name: callers, mountPath: /etc/lull/callers, readOnly: true }
      volumes:
        - name: callers
          secret: { secretName: lull-callers }
