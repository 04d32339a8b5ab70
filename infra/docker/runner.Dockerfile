# A runner. From the repository's root, after `npm run build`:
#   docker build -f infra/docker/runner.Dockerfile -t stepwell-runner .
ARG BASE_IMAGE=node:24-slim
FROM ${BASE_IMAGE}

# An init, to reap what tenants' steps leave behind.
RUN apt-get update && apt-get install -y --no-install-recommends tini ca-certificates && rm -rf /var/lib/apt/lists/*

WORKDIR /opt/stepwell
COPY dist/runner.js dist/tenant.js ./
RUN echo '{ "type": "module" }' > package.json

# The supervisor stays root so that it can give each tenant a Unix user. No tenant code runs as root.
ENV NODE_ENV=production PORT=8080
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=10s --start-period=30s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/health`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["tini", "--"]
CMD ["node", "--max-semi-space-size=4", "runner.js"]
