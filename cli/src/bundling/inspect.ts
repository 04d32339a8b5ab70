import { fork } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Manifest, manifest } from "@stepwell/sdk/wire";
import { CliError } from "../errors.ts";
import { dist } from "../installation.ts";
import { addonFix } from "./addons.ts";
import type { Bundle } from "./bundler.ts";
import type { Inspection } from "./inspect-main.ts";
import { sourceFrames } from "./stack.ts";

const LOAD_TIMEOUT_MS = 30_000;

export class BundleImportError extends CliError {
  /** The message of what the bundle threw. */
  readonly reason: string;

  constructor(reason: string, frames: string[]) {
    const cause = [reason.split("\nRequire stack")[0], ...frames.map((frame) => `    at ${frame}`)].join("\n");
    const fix = fixFor(reason, frames);
    super("invalid_bundle", `The bundle throws when it is imported: ${cause}${fix ? `\n\n${fix}` : ""}`);
    this.reason = reason;
  }
}

/** Loads a bundle as a runner will, in a process of its own and away from the project, and gives its manifest. */
export async function inspectBundle(bundle: Bundle): Promise<Manifest> {
  const folder = await mkdtemp(join(tmpdir(), "stepwell-build-"));
  try {
    await writeFile(join(folder, "bundle.mjs"), bundle.code);
    const inspection = await load(folder);
    if ("manifest" in inspection) return manifest.parse(inspection.manifest);
    if (inspection.stage === "describe") throw new CliError("invalid_bundle", inspection.message);
    throw new BundleImportError(inspection.message, sourceFrames(inspection.stack, bundle));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function load(folder: string): Promise<Inspection> {
  const child = fork(join(dist, "inspect.js"), [join(folder, "bundle.mjs")], {
    cwd: folder,
    env: { ...process.env, TMPDIR: folder },
    execArgv: [],
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    timeout: LOAD_TIMEOUT_MS,
    killSignal: "SIGKILL",
  });
  return new Promise((resolve, reject) => {
    let inspection: Inspection | undefined;
    child.on("error", reject).once("message", (message: Inspection) => {
      inspection = message;
    });
    child.on("close", (code) => {
      if (inspection) return resolve(inspection);
      const what = child.killed ? `took over ${LOAD_TIMEOUT_MS / 1000} s` : `ended the process with exit code ${code}`;
      reject(
        new CliError("invalid_bundle", `Importing the bundle ${what}. Move that work from the top level into a step.`),
      );
    });
  });
}

function fixFor(message: string, frames: string[]): string | undefined {
  const name = /^node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(frames[0] ?? "")?.[1];
  if (message.includes("ENOENT")) {
    return name
      ? `The package ${name} reads a file that is not in the bundle. Add --include node_modules/${name}`
      : "A file that is read at run time must be in the bundle. Name it with --include.";
  }
  if (name && /Cannot find (module|package)|native|\.node\b/i.test(message)) {
    return `The package ${name} loads code, such as a native addon, that cannot be bundled. ${addonFix(name)}`;
  }
  const external = /^Cannot find package '(.+?)' imported from/.exec(message)?.[1];
  if (external) return `${external} is not in the bundle. Load it inside a step, with \`await import("${external}")\`.`;
  return undefined;
}
