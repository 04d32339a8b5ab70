# The server, with its own runner. From the repository's root, after `npm run build`:
#   docker build -f infra/docker/serve.Dockerfile -t stepwell .
ARG BASE_IMAGE=node:24-slim
FROM ${BASE_IMAGE}

# An init, to reap what tenants' steps leave behind.
RUN apt-get update && apt-get install -y --no-install-recommends tini ca-certificates && rm -rf /var/lib/apt/lists/*

# Only the packages that have a binary of their own are installed. The rest is bundled in dist/.
WORKDIR /opt/stepwell
COPY package.json ./
RUN npm pkg delete scripts devDependencies && npm install --no-audit --no-fund && npm cache clean --force
COPY dist dist
RUN ln -s /opt/stepwell/dist/cli.js /usr/local/bin/stepwell && mkdir -m 700 /data

# The server stays root so that its runner can give each tenant a Unix user. No tenant code runs as root.
ENV NODE_ENV=production
VOLUME /data
EXPOSE 8787
HEALTHCHECK --interval=10s --timeout=10s --start-period=30s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:8787/health').then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["tini", "--", "stepwell"]
CMD ["serve", "--host", "0.0.0.0", "--port", "8787", "--data", "/data"]
