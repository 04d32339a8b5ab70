import { join } from "node:path";
import type { Plugin } from "esbuild";
import { dist } from "../installation.ts";

const NESTED = Symbol("nested");

/** Resolves `@stepwell/sdk` and `zod` to our own copies when the project has not installed them. */
export const suppliedPackages: Plugin = {
  name: "supplied-packages",
  setup(build): void {
    build.onResolve({ filter: /^(@stepwell\/sdk|zod)(\/|$)/ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData === NESTED) return undefined;
      const own = await build.resolve(path, { kind, resolveDir, pluginData: NESTED });
      if (own.errors.length === 0) return own;
      const file = path.replace(/^@stepwell\/sdk(.*)/, "./dist$1/index.js");
      const ours = await build.resolve(file, { kind, resolveDir: join(dist, "sdk"), pluginData: NESTED });
      return ours.errors.length === 0 ? ours : undefined;
    });
  },
};
