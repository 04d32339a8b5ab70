// `npm run build`: writes the JavaScript, the declarations and the console into `dist/` and `sdk/dist/`.

import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { buildDeclarations } from "./declarations.ts";
import { buildJavaScript } from "./javascript.ts";
import { repository, runTool } from "./repository.ts";

/** Holds the fingerprint of the last whole build. */
const STAMP = join(repository, "node_modules/.stepwell-build");
const SOURCES = [
  "package.json",
  "pnpm-lock.yaml",
  "tsconfig.json",
  "sdk",
  "orchestrator",
  "step-runner",
  "control-plane",
  "cli",
  "infra",
];

function describeFiles(path: string): string[] {
  if (!existsSync(path)) return [];
  const stats = statSync(path);
  if (!stats.isDirectory()) return [`${path} ${stats.size} ${stats.mtimeMs}`];
  return readdirSync(path)
    .filter((name) => name !== "node_modules" && name !== "dist" && !name.startsWith("."))
    .flatMap((name) => describeFiles(join(path, name)));
}

function fingerprint(paths: string[]): string {
  const files = paths.flatMap((path) => describeFiles(join(repository, path)));
  return createHash("sha256").update(files.join("\n")).digest("hex");
}

/** Runs a whole build, unless neither its sources nor its output have changed since the last one. */
async function unlessUpToDate(build: () => Promise<unknown>): Promise<void> {
  const sources = fingerprint(SOURCES);
  const stamp = (): string => `${sources} ${fingerprint(["dist", "dist/sdk/dist", "sdk/dist"])}`;
  if (existsSync(STAMP) && readFileSync(STAMP, "utf8") === stamp()) return;
  rmSync(STAMP, { force: true });
  await build();
  writeFileSync(STAMP, stamp());
}

async function buildConsole(): Promise<void> {
  const folder = join(repository, "control-plane/console");
  const out = join(repository, "dist/console");
  await runTool(folder, "vite", ["build", "--outDir", out, "--emptyOutDir", "--logLevel", "error"]);
}

const { values } = parseArgs({
  options: { console: { type: "boolean", default: true }, types: { type: "boolean", default: true } },
  allowNegative: true,
});

function build(): Promise<unknown> {
  return Promise.all([buildJavaScript(), values.console && buildConsole(), values.types && buildDeclarations()]);
}

await (values.console && values.types ? unlessUpToDate(build) : build());
