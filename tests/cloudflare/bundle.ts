import { join } from "node:path";
import { build } from "esbuild";
import { repository } from "../harness/index.ts";

/** A user's Worker, bundled as wrangler would, with the built `stepwell/worker`. */
export async function bundleWorker(contents: string): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: import.meta.dirname },
    alias: { "stepwell/worker": join(repository, "dist/worker.js") },
    conditions: ["@stepwell/source", "workerd"],
    external: ["node:*"],
    format: "esm",
    bundle: true,
    write: false,
  });
  return outputFiles[0]!.text;
}
