import { existsSync } from "node:fs";
import { chmod, mkdir, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { build, type OutputFile } from "esbuild";
import sdk from "../../sdk/package.json" with { type: "json" };
import { type BuildTarget, targets } from "./entries.ts";
import { repository } from "./repository.ts";

/** Bundles every shipped entry, and removes what earlier builds left. */
export async function buildJavaScript(): Promise<void> {
  const files = (await Promise.all(targets.map(bundle))).flat();
  await Promise.all(files.map(({ path, contents }) => writeAtomically(path, contents)));
  await chmod(join(repository, "dist/cli.js"), 0o755);
  await writeAtomically(join(repository, "dist/sdk/package.json"), Buffer.from(suppliedSdkManifest()));
  await removeStale(new Set(files.map(({ path }) => path)));
}

async function bundle(target: BuildTarget): Promise<OutputFile[]> {
  const present = Object.entries(target.entryPoints).filter(([, source]) => existsSync(join(repository, source)));
  const { outputFiles } = await build({
    ...target,
    entryPoints: Object.fromEntries(present),
    absWorkingDir: repository,
    conditions: ["@stepwell/source", ...(target.conditions ?? [])],
    bundle: true,
    format: "esm",
    chunkNames: "[name]-[hash]",
    logLevel: "warning",
    write: false,
  });
  return outputFiles;
}

/** Writes by renaming, so that a server started from the last build never reads half a file. */
async function writeAtomically(path: string, contents: Uint8Array): Promise<void> {
  if (existsSync(path) && (await readFile(path)).equals(contents)) return;
  await mkdir(dirname(path), { recursive: true });
  await writeFile(`${path}.${process.pid}`, contents);
  await rename(`${path}.${process.pid}`, path);
}

async function removeStale(built: ReadonlySet<string>): Promise<void> {
  for (const folder of new Set([...built].map((path) => dirname(path)))) {
    for (const name of await readdir(folder)) {
      if (name.endsWith(".js") && !built.has(join(folder, name))) await rm(join(folder, name));
    }
  }
}

/** The manifest has no `exports`, which only a package's root may have. The CLI finds each entry by its folder. */
function suppliedSdkManifest(): string {
  const { name, version, description, type, sideEffects } = sdk;
  return `${JSON.stringify({ name, version, description, type, sideEffects }, null, 2)}\n`;
}
