ARG NODE_VERSION=20

FROM node:${NODE_VERSION}-bookworm-slim AS build
WORKDIR /usr/src/gatehouse
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit
COPY . .
RUN npm pack --loglevel=error --pack-destination /tmp
# The package as `npm pack` makes it, with the lock file's versions of what it depends on. The compiler and other
# tools are optional peers of those, and would stay if they were still listed for development.
WORKDIR /opt/gatehouse
RUN tar --extract --strip-components=1 --no-same-owner --file /tmp/gatehouse-*.tgz \
  && cp /usr/src/gatehouse/package-lock.json . \
  && npm pkg delete devDependencies \
  && npm install --omit=peer --ignore-scripts --no-audit

FROM node:${NODE_VERSION}-bookworm-slim
# Tini passes signals on and reaps children. Node has its own list of authorities, but a mounted tctl needs the system's.
RUN apt-get update \
  && apt-get install --yes --no-install-recommends ca-certificates tini \
  && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/gatehouse /opt/gatehouse
RUN ln -s /opt/gatehouse/dist/gatehouse.js /usr/local/bin/gatehouse \
  && install -d -o node -g node -m 700 /var/lib/gatehouse

ENV GATEHOUSE_DATA_DIR=/var/lib/gatehouse GATEHOUSE_HOST=0.0.0.0 PORT=3000
# The user `node`, by number, so that Kubernetes can tell that it is not root.
USER 1000:1000
WORKDIR /var/lib/gatehouse
VOLUME /var/lib/gatehouse
EXPOSE 3000
HEALTHCHECK --interval=15s --timeout=10s --start-period=60s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/readyz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["tini", "--", "gatehouse"]
CMD ["serve"]
