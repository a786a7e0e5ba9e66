# One image for the command line and all three services. docs/deploying.md says how to run it.
ARG NODE_IMAGE=node:24-bookworm-slim

FROM ${NODE_IMAGE} AS dependencies
WORKDIR /opt/lull
COPY package.json package-lock.json .npmrc ./
RUN npm ci --omit=dev --ignore-scripts

FROM ${NODE_IMAGE} AS build
WORKDIR /opt/lull
COPY package.json package-lock.json .npmrc ./
# The build reads none of these, and they are most of the files. The rest keeps its locked versions.
RUN npm pkg delete dependencies.epsg-index dependencies.h5wasm \
    $(for tool in @nx/eslint-plugin @swc/core @swc/jest @types/jest eslint @eslint/js jest kubernetes-models nx \
      playwright-core prettier typescript typescript-eslint; do echo "devDependencies.$tool"; done) \
  && npm ci --include=dev --ignore-scripts
COPY . .
RUN node tools/build.mjs

FROM ${NODE_IMAGE}
ENV NODE_ENV=production
COPY --from=dependencies /opt/lull/node_modules /opt/lull/node_modules
COPY --from=build /opt/lull/package.json /opt/lull/
COPY --from=build /opt/lull/dist /opt/lull/dist
RUN chmod a+r /opt/lull/package.json \
  && ln -s /opt/lull/dist/lull.js /usr/local/bin/lull \
  && install -d -o 1000 -g 1000 /data
# A number, so that Kubernetes can tell that it is not root.
USER 1000:1000
WORKDIR /data
# gRPC of weather-ingest, farm-power and the optimizer; metrics and probes.
EXPOSE 50051 50052 50053 9464
ENTRYPOINT ["lull"]
CMD ["--help"]
