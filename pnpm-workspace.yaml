packages:
  - sdk
  - orchestrator
  - step-runner
  - control-plane
  - control-plane/console
  - cli
  - infra
  - tests
  - examples
  - examples/*

onlyBuiltDependencies:
  - esbuild
  - node
  - workerd
