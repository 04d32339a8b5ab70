import { isBuiltin } from "node:module";
import { transform } from "esbuild";
import { VISIBLE_AWAITS } from "../executor/places.ts";
import { nodeOnly } from "../site/node-modules.ts";

/** A Vite plugin, as far as its users need to know: Vite is not a dependency of this package. */
export interface VitePlugin {
  name: string;
}

interface Resolver {
  resolve(source: string, importer?: string): Promise<{ id: string } | null>;
}

const SCRIPT = /\.([cm]?[jt]s|[jt]sx)(\?|$)/;

/** Builds workers as the engine needs them: an import of Node's modules fails by name, and awaits can be followed. */
export function stepwell(): VitePlugin[] {
  const settings = {
    name: "stepwell",
    config: () => ({
      // Bundled ahead, the worker would lose sight of its `.wasm` file.
      optimizeDeps: { exclude: ["stepwell"] },
      worker: { format: "es", plugins: () => [noNodeModules, visibleAwaits] },
    }),
  };
  // The development server does not build workers apart from pages.
  return [settings, Object.assign({ apply: "serve" }, visibleAwaits)];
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
