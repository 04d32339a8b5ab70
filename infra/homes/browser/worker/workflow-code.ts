import { digestOf, versionOf } from "@stepwell/sdk/wire";
import { describeBundle } from "@stepwell/step-runner/executor";
import { StackMapper } from "../executor/stacks.ts";

/** The workflows that this worker was started with. */
export interface WorkflowCode {
  version: string;
  sha256: string;
  /** The bytes that are uploaded as this version's bundle. */
  bytes: Uint8Array<ArrayBuffer>;
  /** The exports of a version. `stored` reads what was deployed as that version. */
  load(version: string, stored: () => Uint8Array<ArrayBuffer>): Promise<object>;
  /** Rewrites the positions in a stack to those of source files, where it can. */
  mapStack(text: string): string;
}

/**
 * Code that a bundler built into the worker. No other code is available, so it also continues the runs of earlier
 * versions.
 */
export async function importedCode(exports: object): Promise<WorkflowCode> {
  // `stepwell build` has not checked these workflows, so their warnings are shown here.
  const { warnings = [], ...manifest } = describeBundle(exports);
  for (const warning of warnings) console.warn(`Stepwell: ${warning}`);
  // A bundler puts the hash of the worker's code in its URL.
  const identity = JSON.stringify({ worker: location.href, manifest });
  return {
    ...(await identify(new TextEncoder().encode(identity))),
    load: async () => exports,
    mapStack: (text) => text,
  };
}

export async function fetchedCode(url: URL): Promise<WorkflowCode> {
  const response = await fetch(url, { cache: "no-cache" });
  if (!response.ok) throw new Error(`The workflows at ${url} could not be loaded: the answer was ${response.status}.`);
  const modules = new Map<string, Promise<object>>();
  const stacks = new StackMapper();
  function importBundle(stored: () => Uint8Array<ArrayBuffer>): Promise<object> {
    const blob = URL.createObjectURL(new Blob([stored()], { type: "text/javascript" }));
    stacks.add(blob, stored);
    return import(/* @vite-ignore */ blob);
  }
  return {
    mapStack: stacks.map,
    ...(await identify(new Uint8Array(await response.arrayBuffer()))),
    load(version, stored) {
      const module = modules.get(version) ?? importBundle(stored);
      modules.set(version, module);
      return module;
    },
  };
}

async function identify(bytes: Uint8Array<ArrayBuffer>): Promise<Pick<WorkflowCode, "bytes" | "sha256" | "version">> {
  const sha256 = await digestOf(bytes);
  return { bytes, sha256, version: versionOf(sha256) };
}
