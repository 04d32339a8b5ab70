import type { CommandModule } from "./cli.ts";

type Entry = readonly [name: string, summary: string, load: () => Promise<CommandModule>];

/** The commands by heading. Only the one that is used gets loaded. */
export const catalog: Record<string, Entry[]> = {
  "Develop:": [
    ["dev", "Run the whole platform here, and deploy on save", () => import("./commands/dev.ts")],
    ["build", "Bundle the workflows into one file", () => import("./commands/build.ts")],
    ["deploy", "Build, upload and promote a version", () => import("./commands/deploy.ts")],
  ],
  "Run:": [
    ["trigger", "Start a run", () => import("./commands/trigger.ts")],
    ["runs", "List, watch, cancel, resume and migrate runs", () => import("./commands/runs/index.ts")],
  ],
  "Operate a server:": [
    ["serve", "Start the multi-tenant server", () => import("./commands/serve.ts")],
    ["tenants", "Create, limit, suspend and delete tenants", () => import("./commands/tenants.ts")],
  ],
};
