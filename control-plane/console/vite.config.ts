import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { defaultClientConditions, defineConfig, type Plugin } from "vite";

/** Writes `sw.js` with the list of files that it is to keep. */
function serviceWorker(): Plugin {
  return {
    name: "service-worker",
    enforce: "post",
    generateBundle(_, bundle) {
      const files = Object.keys(bundle).filter((file) => file.startsWith("assets/"));
      const id = createHash("sha256").update(files.sort().join()).digest("hex").slice(0, 16);
      const body = readFileSync(new URL("./src/cache/shell.service-worker.js", import.meta.url), "utf8");
      const source = `const BUILD = ${JSON.stringify({ id, files })};\n${body}`;
      this.emitFile({ type: "asset", fileName: "sw.js", source });
    },
  };
}

export default defineConfig({
  // Relative, so that the same build works at /console and in a static folder.
  base: "./",
  plugins: [serviceWorker()],
  resolve: { conditions: ["@stepwell/source", ...defaultClientConditions] },
  optimizeDeps: { exclude: ["@sqlite.org/sqlite-wasm"] },
  worker: { format: "es", rolldownOptions: { checks: { bundlerTimings: false } } },
  build: {
    outDir: "../../dist/console",
    emptyOutDir: true,
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 700,
    reportCompressedSize: false,
    // Libraries' "use client" means nothing to a page that no server renders.
    rolldownOptions: {
      checks: { bundlerTimings: false },
      onLog: (level, log, handle) => log.code === "MODULE_LEVEL_DIRECTIVE" || handle(level, log),
    },
  },
});
