import { createHash } from "node:crypto";
import { isBuiltin } from "node:module";
import { dirname, resolve } from "node:path";
import { build, type Plugin } from "esbuild";

export interface BrowserBundle {
  code: string;
  map: string;
  sha256: string;
  /** The folder that the map's names start from. */
  root: string;
}

const ASKED = Symbol("asked");

/** Names each import of Node's own modules, unless a package of that name, or a `browser` field, stands in for it. */
const noNodeModules: Plugin = {
  name: "no-node-modules",
  setup(compilation): void {
    compilation.onResolve({ filter: /^[^./]/ }, async ({ path, kind, importer, resolveDir, pluginData }) => {
      if (!isBuiltin(path) || pluginData === ASKED) return undefined;
      const { errors } = await compilation.resolve(path, { kind, importer, resolveDir, pluginData: ASKED });
      const text = `"${path}" is part of Node, and a browser does not have it. Use a web API, or run this workflow on a server.`;
      return errors.length === 0 ? undefined : { errors: [{ text }] };
    });
  },
};

/** Bundles an entry file into one module for a Web Worker. It rejects with esbuild's `errors`. */
export async function bundleForBrowser(file: string, plugins: Plugin[]): Promise<BrowserBundle> {
  const root = dirname(resolve(file));
  const { outputFiles } = await build({
    entryPoints: [resolve(file)],
    absWorkingDir: root,
    outfile: "workflows.js",
    bundle: true,
    format: "esm",
    platform: "browser",
    conditions: ["worker", "module"],
    target: "es2023",
    // Workflows branch on an error's `name`, which is often its class's.
    keepNames: true,
    // It also drops the comments that hold this machine's paths, which would change the version.
    minifyWhitespace: true,
    sourcemap: "external",
    plugins: [noNodeModules, ...plugins],
    logLevel: "silent",
    write: false,
  });
  const [code = "", map = ""] = [".js", ".map"].map((end) => outputFiles.find(({ path }) => path.endsWith(end))?.text);
  return { code, map, root, sha256: createHash("sha256").update(code).digest("hex") };
}
