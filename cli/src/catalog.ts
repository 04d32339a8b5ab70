import type { CommandModule } from "./command.ts";

type Entry = readonly [name: string, summary: string, load: () => Promise<CommandModule>];

/** The commands, by their heading in `--help`. Only the command that is used gets loaded. */
export const catalog: Record<string, Entry[]> = {
  "Develop:": [
    ["init", "Start a project", () => import("./commands/init/index.ts")],
    ["dev", "Run the platform here, and deploy on save", () => import("./commands/dev.ts")],
    ["build", "Bundle the workflows into one file", () => import("./commands/build.ts")],
    ["deploy", "Build, upload and promote a version", () => import("./commands/deploy.ts")],
    ["replay", "Replay a run here, on the working copy", () => import("./commands/replay.ts")],
    ["doctor", "Check Node, build, server, key and clock", () => import("./commands/doctor.ts")],
  ],
  "Run:": [
    ["trigger", "Start a run", () => import("./commands/trigger.ts")],
    ["runs", "List, watch, cancel, resume and migrate runs", () => import("./commands/runs/index.ts")],
    ["send", "Send an event to the environment or a run", () => import("./commands/send.ts")],
    ["signal", "Send a signal to a run", () => import("./commands/signal.ts")],
    ["workflows", "List the deployed workflows and endpoints", () => import("./commands/workflows.ts")],
    ["schedules", "List, pause, resume and fire schedules", () => import("./commands/schedules.ts")],
    ["events", "List recent events and what they caused", () => import("./commands/events.ts")],
    ["jobs", "Follow and stop bulk actions", () => import("./commands/jobs.ts")],
    ["stats", "Volume, durations, queues and failures", () => import("./commands/stats.ts")],
  ],
  "Manage an environment:": [
    ["login", "Save a server and a key as a profile", () => import("./commands/login.ts")],
    ["profiles", "List, switch and remove saved logins", () => import("./commands/profiles.ts")],
    ["whoami", "Show the server and the key in use", () => import("./commands/whoami.ts")],
    ["deployments", "List, promote and roll back versions", () => import("./commands/deployments.ts")],
    ["env", "Set the variables that workflows get", () => import("./commands/env.ts")],
    ["keys", "Create, list and revoke API keys", () => import("./commands/keys.ts")],
    ["tokens", "Create a limited token for a browser", () => import("./commands/tokens.ts")],
    ["secret", "Rotate the signing secret", () => import("./commands/secret.ts")],
    ["retention", "Show or set how long ended runs are kept", () => import("./commands/retention.ts")],
    ["usage", "Show runs, steps and compute time by day", () => import("./commands/usage.ts")],
    ["audit", "Show the log of administrative acts", () => import("./commands/audit.ts")],
  ],
  "Operate a server:": [
    ["serve", "Start the multi-tenant server", () => import("./commands/serve.ts")],
    ["tenants", "Create, limit, suspend and delete tenants", () => import("./commands/tenants.ts")],
    ["environments", "Create, suspend and delete environments", () => import("./commands/environments.ts")],
    ["fleets", "Register fleets and assign them to tenants", () => import("./commands/fleets.ts")],
    ["runner", "Start a runner for a fleet", () => import("./commands/runner.ts")],
    ["backup", "Copy a data folder as of one instant", () => import("./commands/backup.ts")],
    ["restore", "Make a data folder from a backup", () => import("./commands/restore.ts")],
  ],
};
