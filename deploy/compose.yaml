# evenlight credentials --out deploy/keys && mkdir -p out
# ARCHIVE=/path/to/frames OUT=$PWD/out OWNER=$(id -u):$(id -g) docker compose -f deploy/compose.yaml up --scale worker=4
name: evenlight

services:
  seed:
    image: evenlight
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    command: [seed]
    # Whoever owns the keys and the output folder.
    user: ${OWNER:-1654:1654}
    environment:
      EVENLIGHT_ARCHIVE: /archive
      EVENLIGHT_OUT: /out
      EVENLIGHT_LISTEN: 0.0.0.0:7070
      EVENLIGHT_CREDENTIALS: /run/secrets/seed.pem
      EVENLIGHT_THREADS: "0"
      # The seed's log gives the link, with its token.
      EVENLIGHT_HTTP: 0.0.0.0:8470
      EVENLIGHT_HTTP_NAME: localhost
    ports:
      - 127.0.0.1:8470:8470
    volumes:
      - ${ARCHIVE:?set ARCHIVE to the folder of frames}:/archive:ro
      - ${OUT:?set OUT to an empty folder for the results}:/out
    secrets: [seed.pem]
    restart: on-failure:3

  worker:
    image: evenlight
    pull_policy: never
    depends_on: [seed]
    command: [worker]
    user: ${OWNER:-1654:1654}
    environment:
      EVENLIGHT_JOIN: seed:7070
      EVENLIGHT_CREDENTIALS: /run/secrets/worker.pem
      EVENLIGHT_THREADS: "2"
    secrets: [worker.pem]
    restart: on-failure
    # SIGTERM drains a worker; this is how long its running tasks may take.
    stop_grace_period: 2m

secrets:
  seed.pem:
    file: keys/seed.pem
  worker.pem:
    file: keys/worker.pem
