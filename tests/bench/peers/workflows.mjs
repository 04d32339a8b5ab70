import { join } from "node:path";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { processTree } from "../../harness/processes.ts";
import { post } from "../contenders/post.ts";

/** Cloudflare Workflows as miniflare simulates it on workerd, stored on disk. */
export async function start(folder) {
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      modules: true,
      modulesRoot: import.meta.dirname,
      scriptPath: join(import.meta.dirname, "workflows-worker.mjs"),
      name: "bench",
      compatibilityDate: "2026-12-01",
      workflows: { BENCH: { name: "bench", className: "Bench" } },
      resourcePersistencePath: folder,
      cf: false,
    }),
  );
  const url = (await miniflare.ready).href;
  return {
    run: (shape, steps) => post(url, { shape, steps }),
    pids: () =>
      processTree(process.pid)
        .map(({ pid }) => pid)
        .slice(1),
    close: () => miniflare.dispose(),
  };
}
