# A server, and a runner for one tenant's dedicated fleet. See docs/fleets.md.
name: stepwell

services:
  server:
    build: { context: ../.., dockerfile: infra/docker/serve.Dockerfile }
    restart: unless-stopped
    ports: ["127.0.0.1:8787:8787"]
    volumes: ["data:/data"]
    environment:
      STEPWELL_OPERATOR_KEY: ${STEPWELL_OPERATOR_KEY:?Make one with openssl rand -hex 32}
      # Token URLs point here, and the dedicated runner fetches bundles from here.
      STEPWELL_PUBLIC_URL: ${STEPWELL_PUBLIC_URL:-http://server:8787}

  runner:
    build: { context: ../.., dockerfile: infra/docker/runner.Dockerfile }
    restart: unless-stopped
    # SIGTERM lets running steps finish, for 14 minutes at most.
    stop_grace_period: 15m
    environment:
      STEPWELL_RUNNER_SECRET: ${STEPWELL_RUNNER_SECRET:?Make one with openssl rand -hex 32}
      STEPWELL_BUNDLE_ORIGINS: ${STEPWELL_PUBLIC_URL:-http://server:8787}

volumes:
  data: {}
