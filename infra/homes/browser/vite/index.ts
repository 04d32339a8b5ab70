import { isBuiltin } from "node:module";
import { fileURLToPath } from "node:url";
import { build, transform } from "esbuild";
import { NO_NATIVE_AWAIT, nodeOnlyMessage } from "../build-rules.ts";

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

/**
 * Builds workers as the engine needs: an import of a Node module fails by name, and `await` is compiled to `then`.
 * @example
 * // vite.config.js
 * export default { plugins: [stepwell({ offline: true })] };
 */
export function stepwell({ offline, name }: StepwellOptions = {}): VitePlugin[] {
  const settings = {
    name: "stepwell",
    config: () => ({
      // If Vite pre-bundled the worker, the worker would not find its `.wasm` file.
      optimizeDeps: { exclude: ["stepwell"] },
      // The page's hooks and its client must come from one copy of the SDK.
      resolve: { dedupe: ["@stepwell/sdk"] },
      worker: {
        format: "es",
        plugins: () => [noNodeModules, noNativeAwait],
        // Workflows branch on an error's `name`, which is often its class's.
        rolldownOptions: { output: { keepNames: true } },
      },
    }),
  };
  // The development server does not build workers apart from pages.
  return [settings, Object.assign({ apply: "serve" }, noNativeAwait), ...(offline ? [serviceWorker(name)] : [])];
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
    throw new Error(`${nodeOnlyMessage(source)} It is imported by ${importer}.`);
  },
};

const noNativeAwait = {
  name: "stepwell:visible-awaits",
  enforce: "post",
  async transform(source: string, id: string): Promise<{ code: string; map: string } | null> {
    const isEngine = /\/dist\/browser\/[\w-]+\.js/.test(id);
    if (isEngine || !SCRIPT.test(id) || !/\bawait\b/.test(source)) return null;
    const { code, map } = await transform(source, { supported: NO_NATIVE_AWAIT, sourcemap: true, sourcefile: id });
    return { code, map };
  },
};
