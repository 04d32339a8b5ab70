import { posix } from "node:path";
import type { BuildOptions } from "esbuild";
import root from "../../package.json" with { type: "json" };
import sdk from "../../sdk/package.json" with { type: "json" };

/** One run of esbuild. Paths are relative to the repository. */
export interface BuildTarget extends BuildOptions {
  outdir: string;
  /** Output name, without `.js`, to source file. */
  entryPoints: Record<string, string>;
}

/** Packages with a native binary, which npm installs beside ours. The root's other dependencies are the SDK's. */
const native = Object.keys(root.dependencies).filter((name) => !(name in sdk.dependencies));

const node = {
  platform: "node",
  target: "node20.20",
  mainFields: ["module", "main"],
  external: [...native, "bufferutil", "utf-8-validate"],
  // CommonJS dependencies call `require` for Node's own modules.
  banner: { js: 'import { createRequire as __req } from "node:module"; const require = __req(import.meta.url);' },
} satisfies BuildOptions;

const portable = { platform: "neutral", target: "es2023", mainFields: ["module", "main"] } satisfies BuildOptions;

/**
 * The source file of each SDK entry, by its path in `dist/`. An entry whose code lives in another package is built from
 * a file in `sdk-entries/`.
 */
export const sdkSources: Record<string, string> = Object.fromEntries(
  Object.entries(sdk.exports).map(([name, entry]) => [
    entry.default.slice("./dist/".length, -".js".length),
    "@stepwell/source" in entry
      ? posix.join("sdk", entry["@stepwell/source"])
      : posix.join("infra/build/sdk-entries", `${name}.ts`),
  ]),
);

const { index: authoring = "", ...sdkEntries } = sdkSources;

/** The main entry shares no chunk, so that it is the same bytes in every copy and tenants' hashes agree. */
function sdkTargets(outdir: string, external: string[]): BuildTarget[] {
  return [
    { ...portable, outdir, external, entryPoints: { index: authoring } },
    { ...portable, outdir, external, entryPoints: sdkEntries, splitting: true },
  ];
}

/** Everything that ships as JavaScript. */
export const targets: BuildTarget[] = [
  // Chunks lie beside their entries, so `import.meta.url` is a file in `dist/` wherever it is read.
  { ...node, outdir: "dist", splitting: true, entryPoints: { cli: "cli/src/main.ts" } },
  { ...node, outdir: "dist", entryPoints: { testing: "infra/testing/index.ts" } },
  // Each entry here is one self-contained file, so that an image can copy it and a walled process needs no other.
  {
    ...node,
    outdir: "dist",
    entryPoints: {
      runner: "step-runner/src/main.ts",
      tenant: "step-runner/src/tenant/main.ts",
      database: "infra/homes/machine/database/thread-main.ts",
      inspect: "cli/src/bundling/inspect-main.ts",
      replay: "cli/src/replaying/replay-main.ts",
    },
  },
  {
    ...portable,
    outdir: "dist",
    conditions: ["workerd", "worker", "browser"],
    external: ["cloudflare:*", "node:*"],
    entryPoints: {
      workerd: "infra/homes/machine/engines/workerd/main.worker.ts",
      cloudflare: "infra/homes/cloudflare/main.worker.ts",
      worker: "infra/homes/worker/index.ts",
    },
  },
  {
    platform: "browser",
    target: "es2023",
    outdir: "dist/browser",
    // The page's hooks and its client must come from one copy of the SDK.
    external: ["@stepwell/sdk/client"],
    loader: { ".wasm": "copy" },
    entryPoints: {
      index: "infra/homes/browser/index.ts",
      "service-worker": "infra/homes/browser/service-worker/index.ts",
      sqlite3: "infra/node_modules/@sqlite.org/sqlite-wasm/dist/sqlite3.wasm",
    },
  },
  {
    platform: "browser",
    target: "es2023",
    outdir: "dist/browser",
    inject: ["infra/homes/browser/executor/original-globals.ts"],
    entryPoints: { worker: "infra/homes/browser/worker/index.ts" },
  },
  { ...node, outdir: "dist/browser", entryPoints: { vite: "infra/homes/browser/vite/index.ts" } },
  ...sdkTargets("sdk/dist", Object.keys({ ...sdk.dependencies, ...sdk.peerDependencies })),
  // The copy that `stepwell build` supplies to a project that has not installed the SDK.
  ...sdkTargets("dist/sdk/dist", ["zod", ...Object.keys(sdk.peerDependencies)]),
];
