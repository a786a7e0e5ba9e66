# Gives the optimizer its named callers. CALLERS_FILE is the file's path on this machine; see docs/deploying.md.
services:
  optimizer:
    environment:
      LULL_CALLERS_FILE: /etc/lull/callers.yaml
    volumes:
      - '${CALLERS_FILE:?give the path of the file of callers}:/etc/lull/callers.yaml:ro'
