import { existsSync } from "node:fs";
import { cp, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { build, type Plugin } from "esbuild";
import type { BrowserBundle } from "./bundle.ts";

export interface SiteOptions {
  out: string;
  /** The folder of `browser/` and `console/`. */
  dist: string;
  /** esbuild plugins, which must resolve `@stepwell/sdk`. */
  plugins: Plugin[];
}

/** Each folder has a database of its own, so that two apps can share an origin. */
const NAME = '"engine " + new URL("./", import.meta.url).pathname';

const PAGE_ENTRY = `
import { connect as connectTo } from "./index.js";
export { StorageError } from "./index.js";
export function connect(options) {
  return connectTo({
    name: ${NAME},
    worker: () => new Worker(new URL("./stepwell-worker.js", import.meta.url), { type: "module" }),
    serviceWorker: new URL("./stepwell-sw.js", import.meta.url),
    ...options,
  });
}`;

const WORKER_ENTRY = `
import { serveWorkflows } from "./worker.js";
serveWorkflows(new URL("./workflows.js", import.meta.url));`;

const FIRST_PAGE = `<!doctype html>
<meta charset="utf-8">
<title>Stepwell</title>
<p>These workflows run in your browser. <a href="console/">Open the console</a>, or replace this page with your own.</p>
`;

/** Writes a folder that any static server can serve. Other files in it, such as the app's own page, are left alone. */
export async function writeSite(bundle: BrowserBundle, { out, dist, plugins }: SiteOptions): Promise<void> {
  const shipped = join(dist, "browser");
  const compile = (contents: string, path: string): Promise<unknown> =>
    build({
      stdin: { contents, resolveDir: shipped },
      outfile: join(out, path),
      bundle: true,
      format: "esm",
      minify: true,
      plugins,
      logLevel: "silent",
    });
  await mkdir(out, { recursive: true });
  await Promise.all([
    compile(PAGE_ENTRY, "stepwell.js"),
    compile(WORKER_ENTRY, "stepwell-worker.js"),
    cp(join(shipped, "sqlite3.wasm"), join(out, "sqlite3.wasm")),
    writeFile(join(out, "workflows.js"), bundle.code),
    existsSync(join(out, "index.html")) || writeFile(join(out, "index.html"), FIRST_PAGE),
  ]);
  const consoleFiles = await copyConsole(join(dist, "console"), join(out, "console"));
  const files = [
    "./",
    "index.html",
    "stepwell.js",
    "stepwell-worker.js",
    "sqlite3.wasm",
    "workflows.js",
    ...consoleFiles,
  ];
  const serviceWorker = `
    import { serveOffline } from "./service-worker.js";
    serveOffline({ name: ${NAME}, files: ${JSON.stringify(files)} });`;
  await compile(serviceWorker, "stepwell-sw.js");
}

/** The console is an HTTP client, so here it starts only once the engine answers. Gives the URLs of its files. */
async function copyConsole(from: string, to: string): Promise<string[]> {
  if (!existsSync(from)) return [];
  await rm(join(to, "assets"), { recursive: true, force: true });
  // The console's own service worker is only for a console that a server serves.
  await cp(from, to, { recursive: true, filter: (path) => path !== join(from, "sw.js") });
  const page = await readFile(join(from, "index.html"), "utf8");
  const [, main = ""] = /<script type="module"[^>]* src="([^"]+)"/.exec(page) ?? [];
  const start = `import { connect } from "../stepwell.js";
connect().then(() => import(${JSON.stringify(main)}), (error) => document.body.append(error.message));
`;
  await writeFile(join(to, "start.js"), start);
  await writeFile(join(to, "index.html"), page.replace(main, "./start.js"));
  const assets = await readdir(join(to, "assets"));
  return ["console/", "console/start.js", ...assets.map((name) => `console/assets/${name}`)];
}
