import { execFile } from "node:child_process";
import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { build, type Plugin } from "esbuild";
import { expect, onTestFinished } from "vitest";
import { temporaryFolder } from "../harness/cli.ts";

export type Bug = { file: string; right: string; wrong: string };

/** Builds the simulation, with a bug planted in the real source if one is given, and gives a way to run it. */
export async function buildSimulation(bug?: Bug) {
  const folder = temporaryFolder();
  onTestFinished(() => rm(folder, { recursive: true }));
  const outfile = join(folder, "simulation.mjs");
  let planted = false;
  const plant: Plugin = {
    name: "plant",
    setup(builder) {
      builder.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
        if (!bug || !path.endsWith(`orchestrator/src/${bug.file}`)) return undefined;
        const source = await readFile(path, "utf8");
        planted = source.includes(bug.right);
        return { contents: source.replace(bug.right, bug.wrong), loader: "ts" };
      });
    },
  };
  const entryPoints = [join(import.meta.dirname, "main.ts")];
  await build({
    entryPoints,
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    conditions: ["@stepwell/source"],
    plugins: bug ? [plant] : [],
  });
  expect(planted, "the line that the bug replaces must still exist").toBe(bug !== undefined);
  return async (...args: string[]) =>
    (await promisify(execFile)(process.execPath, [outfile, ...args]).catch((failure) => failure)).stdout;
}
