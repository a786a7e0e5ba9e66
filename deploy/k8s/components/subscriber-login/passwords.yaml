apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: nats
spec:
  template:
    spec:
      containers:
        - name: nats
          env:
            - { name: NATS_CONFIG, value: /etc/lull/logins.conf }
            - name: NATS_PASSWORD
              valueFrom:
                secretKeyRef: { name: lull-secrets, key: nats-password }
            - name: SUBSCRIBER_PASSWORD
              valueFrom:
                secretKeyRef: { name: lull-secrets, key: nats-subscriber-password }
            # In quotes, because NATS parses a variable's value, and takes one such as 12ab for a bad number.
            - { name: QUOTED_NATS_PASSWORD, value: "'$(NATS_PASSWORD)'" }
            - { name: QUOTED_SUBSCRIBER_PASSWORD, value: "'$(SUBSCRIBER_PASSWORD)'" }
