import { isBuiltin } from "node:module";
import { fileURLToPath } from "node:url";
import { build, transform } from "esbuild";
import { VISIBLE_AWAITS } from "../executor/places.ts";
import { nodeOnly } from "../site/node-modules.ts";

/** A Vite plugin, as far as its users need to know: Vite is not a dependency of this package. */
export interface VitePlugin {
  name: string;
}

interface Resolver {
  resolve(source: string, importer?: string): Promise<{ id: string } | null>;
}

export interface StepwellOptions {
  /** Also writes `stepwell-sw.js`, a service worker that keeps every built file. Give its URL to `connect`. */
  offline?: boolean;
  /** The database, as given to `connect`. */
  name?: string;
}

interface Emitter {
  emitFile(file: { type: "asset"; fileName: string; source: string }): unknown;
}

const SCRIPT = /\.([cm]?[jt]s|[jt]sx)(\?|$)/;

/** Builds workers as the engine needs them: an import of Node's modules fails by name, and awaits can be followed. */
export function stepwell({ offline, name }: StepwellOptions = {}): VitePlugin[] {
  const settings = {
    name: "stepwell",
    config: () => ({
      // Bundled ahead, the worker would lose sight of its `.wasm` file.
      optimizeDeps: { exclude: ["stepwell"] },
      // The page's hooks and client must be of one copy.
      resolve: { dedupe: ["@stepwell/sdk"] },
      worker: {
        format: "es",
        plugins: () => [noNodeModules, visibleAwaits],
        // Workflows branch on an error's `name`, which is often its class's.
        rolldownOptions: { output: { keepNames: true } },
      },
    }),
  };
  // The development server does not build workers apart from pages.
  return [settings, Object.assign({ apply: "serve" }, visibleAwaits), ...(offline ? [serviceWorker(name)] : [])];
}

function serviceWorker(name: string | undefined): VitePlugin {
  const plugin = {
    name: "stepwell:service-worker",
    enforce: "post",
    async generateBundle(this: Emitter, _: unknown, bundle: object): Promise<void> {
      const files = ["./", ...Object.keys(bundle).filter((file) => !file.endsWith(".map"))];
      const contents = `import { serveOffline } from "./service-worker.js"; serveOffline(${JSON.stringify({ name, files })});`;
      const { outputFiles } = await build({
        stdin: { contents, resolveDir: fileURLToPath(new URL("./", import.meta.url)) },
        bundle: true,
        format: "esm",
        minify: true,
        write: false,
      });
      for (const { text } of outputFiles) this.emitFile({ type: "asset", fileName: "stepwell-sw.js", source: text });
    },
  };
  return plugin;
}

const noNodeModules = {
  name: "stepwell:no-node-modules",
  enforce: "pre",
  async resolveId(this: Resolver, source: string, importer: string | undefined): Promise<object | null> {
    if (!isBuiltin(source)) return null;
    const found = await this.resolve(source, importer);
    // A package of that name, or a `browser` field, may stand in for it.
    if (found && found.id !== source && !found.id.endsWith(`browser-external:${source}`)) return found;
    throw new Error(`${nodeOnly(source)} It is imported by ${importer}.`);
  },
};

const visibleAwaits = {
  name: "stepwell:visible-awaits",
  enforce: "post",
  async transform(source: string, id: string): Promise<{ code: string; map: string } | null> {
    const isEngine = /\/dist\/browser\/[\w-]+\.js/.test(id);
    if (isEngine || !SCRIPT.test(id) || !/\bawait\b/.test(source)) return null;
    const { code, map } = await transform(source, { supported: VISIBLE_AWAITS, sourcemap: true, sourcefile: id });
    return { code, map };
  },
};
