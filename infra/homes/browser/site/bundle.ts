import { createHash } from "node:crypto";
import { isBuiltin } from "node:module";
import { resolve } from "node:path";
import { build, type Plugin } from "esbuild";
import { NO_NATIVE_AWAIT, nodeOnlyMessage } from "../build-rules.ts";
import { INLINE_MAP } from "../executor/stacks.ts";

export interface BrowserBundle {
  /** One ES module that ends with its source map. */
  code: string;
  map: string;
  sha256: string;
}

export interface Sources {
  entry: string;
  root: string;
  /** A file's name in stacks. It must not depend on where the project is, or the version would. */
  nameOf(path: string): string;
}

const NESTED = Symbol("asked");

/** Fails each import of a Node module by name, unless a package of that name or a `browser` field stands in for it. */
const noNodeModules: Plugin = {
  name: "no-node-modules",
  setup(compilation): void {
    compilation.onResolve({ filter: /^[^./]/ }, async ({ path, kind, importer, resolveDir, pluginData }) => {
      if (!isBuiltin(path) || pluginData === NESTED) return undefined;
      const { errors } = await compilation.resolve(path, { kind, importer, resolveDir, pluginData: NESTED });
      return errors.length === 0 ? undefined : { errors: [{ text: nodeOnlyMessage(path) }] };
    });
  },
};

/** Bundles an entry file into one module for a Web Worker. It rejects with esbuild's `errors`. */
export async function bundleForBrowser(sources: Sources, plugins: Plugin[]): Promise<BrowserBundle> {
  const { entry, root } = sources;
  const { outputFiles } = await build({
    entryPoints: [entry],
    absWorkingDir: root,
    outfile: "workflows.js",
    bundle: true,
    format: "esm",
    platform: "browser",
    conditions: ["worker", "module"],
    target: "es2023",
    supported: NO_NATIVE_AWAIT,
    loader: { ".md": "text", ".html": "text", ".sql": "text", ".csv": "text", ".graphql": "text" },
    // Workflows branch on an error's `name`, which is often its class's.
    keepNames: true,
    // Minifying drops the comments that hold this machine's paths, which would change the version.
    minifyWhitespace: true,
    sourcemap: "external",
    sourcesContent: false,
    plugins: [noNodeModules, ...plugins],
    logLevel: "silent",
    write: false,
  });
  const [body = "", raw = ""] = [".js", ".map"].map((end) => outputFiles.find(({ path }) => path.endsWith(end))?.text);
  const parsed: { sources: string[] } = JSON.parse(raw);
  const map = JSON.stringify({ ...parsed, sources: parsed.sources.map((path) => sources.nameOf(resolve(root, path))) });
  const code = `${body}${INLINE_MAP}${Buffer.from(map).toString("base64")}\n`;
  return { code, map, sha256: createHash("sha256").update(code).digest("hex") };
}
