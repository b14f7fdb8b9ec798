# The image of the operator, drivers and executors. Any base with Node 20 or later, npm and glibc will do.
ARG BASE_IMAGE=node:24-slim

FROM ${BASE_IMAGE} AS dependencies
WORKDIR /opt/kindling
COPY package.json package-lock.json ./
# For a private registry, build with --secret id=npmrc,src=$HOME/.npmrc.
RUN --mount=type=cache,target=/var/cache/npm \
    --mount=type=secret,id=npmrc,target=/run/npmrc \
    npm ci --omit=dev --ignore-scripts --no-audit --no-fund --no-update-notifier \
      --cache=/var/cache/npm --userconfig=/run/npmrc \
 && ln -s /opt/kindling/dist/cli.js /usr/local/bin/kindling

FROM dependencies AS build
COPY . .
RUN npm run build --logs-max=0 --no-update-notifier

FROM dependencies
COPY --from=build /opt/kindling/dist dist
COPY examples examples
COPY LICENSE ./
# /tmp is the only place that Kindling writes to, so the root filesystem can be read-only.
ENV HOME=/tmp
# Numeric, so that Kubernetes can verify runAsNonRoot.
USER 1000:1000
ENTRYPOINT ["kindling"]
CMD ["--help"]
