import { readFile } from "node:fs/promises";
import { dirname, extname, join } from "node:path";
import { messageOf } from "@stepwell/sdk/wire";
import type { Loader, OnLoadResult, Plugin } from "esbuild";
import { decodeText } from "../input/text.ts";
import { followOwnRequire } from "./own-require.ts";
import type { Project } from "./project.ts";

/** A module that uses its location gets its own `__stepwell_here`, from the prelude's `__stepwell_at`. */
export const locationDefines: Record<string, string> = {
  __dirname: "__stepwell_here.dirname",
  __filename: "__stepwell_here.filename",
  "import.meta.dirname": "__stepwell_here.dirname",
  "import.meta.filename": "__stepwell_here.filename",
  "import.meta.url": "__stepwell_here.url",
  "import.meta.resolve": "__stepwell_here.resolveUrl",
  "require.resolve": "__stepwell_here.resolve",
};

const USES_LOCATION = /__(dir|file)name|import\s*\.\s*meta|require\s*\.\s*resolve/;

const TEXT = /\.(txt|md|html|sql|csv|graphql)$/;

function loaderOf(path: string): Loader {
  if (TEXT.test(path)) return "text";
  if (path.endsWith(".json")) return "json";
  if (path.endsWith(".tsx")) return "tsx";
  if (path.endsWith(".jsx")) return "jsx";
  return path.endsWith("ts") ? "ts" : "js";
}

/** Reads every source file with `decodeText`, and keeps its text in `seen`, by path. */
export function sourceFiles(project: Project, seen: Map<string, string>): Plugin {
  async function load(path: string): Promise<OnLoadResult> {
    seen.set(path, "");
    const bytes = await readFile(path);
    const name = project.nameOf(path);
    let text: string;
    try {
      // Node takes a dependency as UTF-8 whatever it holds, and so must we.
      text = project.dependencyOf(path) ? bytes.toString() : decodeText(bytes, name);
    } catch (error) {
      return { errors: [{ text: messageOf(error) }] };
    }
    const loader = loaderOf(path);
    if (loader === "text" || loader === "json") return { contents: text, loader };
    seen.set(path, text);
    return { contents: USES_LOCATION.test(text) ? locate(text, name) : text, loader, resolveDir: dirname(path) };
  }

  return {
    name: "source-files",
    setup(build): void {
      build.onLoad({ filter: /\.([cm]?[jt]s|[jt]sx|json)$/, namespace: "file" }, ({ path, pluginData }) =>
        load(typeof pluginData === "string" ? pluginData : path),
      );
      build.onLoad({ filter: TEXT, namespace: "file" }, ({ path }) => load(path));
      // esbuild names an index file's symbols after its folder, which for the root may be called anything.
      build.onResolve({ filter: /(^|\/)(index(\.\w+)?|\.\.?\/?)$/ }, async ({ path, kind, resolveDir, pluginData }) => {
        if (pluginData === project || project.dependencyOf(join(resolveDir, "index"))) return undefined;
        const found = await build.resolve(path, { kind, resolveDir, pluginData: project });
        if (found.errors.length > 0 || !/^index\.\w+$/.test(project.nameOf(found.path))) return undefined;
        return { path: join(project.root, ROOT_INDEX + extname(found.path)), pluginData: found.path };
      });
    },
  };
}

/** What the root's index file is called during a build. */
export const ROOT_INDEX = "index.stepwell-root";

/** Declares the module's `__stepwell_here` without adding a line, so that stacks keep their line numbers. */
function locate(text: string, name: string): string {
  const here = `var __stepwell_here = /* @__PURE__ */ __stepwell_at(${JSON.stringify(name)});`;
  return here + followOwnRequire(text.replace(/^#!/, "//"));
}
