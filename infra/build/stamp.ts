import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { repository } from "./repository.ts";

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

function listing(path: string): string[] {
  if (!existsSync(path)) return [];
  const stats = statSync(path);
  if (!stats.isDirectory()) return [`${path} ${stats.size} ${stats.mtimeMs}`];
  return readdirSync(path)
    .filter((name) => name !== "node_modules" && name !== "dist" && !name.startsWith("."))
    .flatMap((name) => listing(join(path, name)));
}

function fingerprint(paths: string[]): string {
  const files = paths.flatMap((path) => listing(join(repository, path)));
  return createHash("sha256").update(files.join("\n")).digest("hex");
}

/** Runs a whole build, unless neither its sources nor its output have changed since the last one. */
export async function unlessFresh(build: () => Promise<unknown>): Promise<void> {
  const sources = fingerprint(SOURCES);
  const stamp = (): string => `${sources} ${fingerprint(["dist", "dist/sdk/dist", "sdk/dist"])}`;
  if (existsSync(STAMP) && readFileSync(STAMP, "utf8") === stamp()) return;
  rmSync(STAMP, { force: true });
  await build();
  writeFileSync(STAMP, stamp());
}
