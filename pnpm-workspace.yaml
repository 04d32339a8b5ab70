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

# Voyant's published step runner imports its SDK under a name that is no longer published.
overrides:
  "@voyantjs/workflows": "npm:@voyant-travel/workflows@0.122.18"
