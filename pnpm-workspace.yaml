packages:
  - packages/*

# `pnpm test` and `pnpm demo` install first when they need to.
verifyDepsBeforeRun: install

# Manifests use plain ranges and `file:` paths, which npm can read when it installs this repository from git.
# npm then installs only the root's dependencies, so the root repeats those of the packages.
# The plugin is no part of that install, which keeps its parser out of it.
linkWorkspacePackages: true
overrides:
  "@wrap/cache": workspace:*
  "@wrap/core": workspace:*
  "@wrap/memo": workspace:*
  "@wrap/pg": workspace:*

allowBuilds:
  "@apollo/protobufjs": false # its script only checks how dependents name its version
  esbuild: true
  es5-ext: false # memoizee's dependency, whose script only prints a message
