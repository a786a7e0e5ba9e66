# Lull's services on one machine. See docs/deploying.md.
#
#   docker compose up --build --detach --scale farm-power=4
#   lull plan plan.yaml --server 127.0.0.1:50053

x-locked-down: &locked-down
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']

x-service: &service
  <<: *locked-down
  build: .
  stop_grace_period: 30s
  healthcheck:
    # The image has no curl or wget, and on a busy machine Node may not start in time.
    test:
      - CMD
      - bash
      - -c
      - "exec 3<>/dev/tcp/127.0.0.1/9464 && printf 'GET /readyz HTTP/1.0\\r\\n\\r\\n' >&3 && grep -q '^HTTP/1.1 200' <&3"
    interval: 5s
    timeout: 10s
    start_period: 120s

x-settings: &settings
  LULL_METRICS_LISTEN: 0.0.0.0:9464
  # Variables without a value come from the shell or from .env, if they are set there.
  LULL_TOKEN:
  LULL_LOG_LEVEL:

services:
  nats:
    <<: *locked-down
    image: nats:2.14-alpine
    command:
      [
        --config=/etc/lull/nats.conf,
        --store_dir=/data,
        --port=4222,
        --http_port=8222,
        '--auth=${LULL_NATS_TOKEN:-}',
      ]
    volumes:
      - nats:/data
      - ./deploy/k8s/components/nats/nats.conf:/etc/lull/nats.conf:ro
    ports: ['127.0.0.1:4222:4222']
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:8222/healthz']
      interval: 5s
      timeout: 3s
      start_period: 60s

  weather-ingest:
    <<: *service
    command: [serve, weather-ingest]
    environment:
      <<: *settings
      LULL_LISTEN: 0.0.0.0:50051
      LULL_NATS_URL: nats://nats:4222
      LULL_NATS_TOKEN:
    depends_on:
      nats: { condition: service_healthy }

  # It has no published port and no fixed name, so any number can run. Its name resolves to all of them.
  farm-power:
    <<: *service
    command: [serve, farm-power]
    environment:
      <<: *settings
      LULL_LISTEN: 0.0.0.0:50052

  optimizer:
    <<: *service
    command: [serve, optimizer]
    environment:
      <<: *settings
      LULL_LISTEN: 0.0.0.0:50053
      LULL_NATS_URL: nats://nats:4222
      LULL_NATS_TOKEN:
      LULL_WEATHER_TARGET: weather-ingest:50051
      LULL_POWER_TARGET: farm-power:50052
    ports: ['127.0.0.1:50053:50053']
    depends_on:
      nats: { condition: service_healthy }
      weather-ingest: { condition: service_healthy }
      farm-power: { condition: service_healthy }

volumes:
  nats:
