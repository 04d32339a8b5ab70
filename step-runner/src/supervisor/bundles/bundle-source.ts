import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { versionOf, type Workload } from "@stepwell/sdk/wire";

/** Where a runner gets the code of a workload. */
export interface BundleSource {
  /** The only version there is, if the code is fixed. */
  readonly version?: string;
  /** Gives verified bytes. A rejection's message is shown to the tenant. */
  load(workload: Workload): Promise<Uint8Array>;
}

export function sha256Of(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}

/** One local bundle, read once, in place of any download. */
export async function fixedBundle(path: string): Promise<BundleSource> {
  const bytes = await readFile(path).catch((error: NodeJS.ErrnoException) => {
    throw new Error(`WORKFLOW_BUNDLE: ${path} cannot be read (${error.code}). Name the bundle.mjs of a build.`);
  });
  const hash = sha256Of(bytes);
  const version = versionOf(hash);
  return {
    version,
    async load(workload) {
      // Another orchestrator's name for a version, such as "v1", says nothing about the code.
      const named = /^[0-9a-f]{16}$/.test(workload.version) ? workload.version : version;
      if (workload.bundle ? workload.bundle.hash === hash : named === version) return bytes;
      throw new Error(
        `The runner has version ${version} built in, and the run needs ${workload.version}. ` +
          "Start a runner with that version.",
      );
    },
  };
}
