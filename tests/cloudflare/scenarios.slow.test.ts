import { describeOnCloudflare } from "./scenarios.suite.ts";

const files = [
  "platform/run-bytes.slow",
  "language/language",
  "flow/flow",
  "endpoints/endpoints",
  "queries/runs",
  "queries/feeds",
];

// These mostly wait, or make a tenant, and so a runner, for each test.
if (process.env.ALL_SCENARIOS) {
  files.push(
    "access/tenancy",
    "access/deployments",
    "flow/schedules",
    "language/replay",
    "queries/maintenance",
    "cli/safe-deploys",
  );
}

describeOnCloudflare(files);
