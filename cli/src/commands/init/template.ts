import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, relative } from "node:path";
import { dist } from "../../installation.ts";

const WORKFLOWS = `import { workflow } from "@stepwell/sdk";
import * as z from "zod";

// Every workflow that this file exports is deployed.
export const hello = workflow({
  id: "hello",
  description: "Greets someone, with a pause",
  input: z.object({ name: z.string().default("world") }).prefault({}),

  async run({ name }, ctx) {
    // A step's result is recorded, and a step that throws is tried again.
    const greeting = await ctx.step("greet", () => {
      ctx.log.info("Writing a greeting", { name });
      return \`Hello, \${name}!\`;
    });

    // A sleep holds no process. Make it "30s" and restart the server meanwhile: the run goes on.
    await ctx.sleep("pause", "1s");

    const letters = await ctx.step("count", () => greeting.length);
    return { greeting, letters };
  },
});
`;

export const IGNORED: readonly string[] = ["node_modules/", ".stepwell/", ".env"];

/** The files of a new project in `folder`, by their paths in it. */
export function templateFor(folder: string, entry: string): Record<string, string> {
  const name =
    basename(folder)
      .toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.join("-") ?? "workflows";
  const scripts = { dev: "stepwell dev", deploy: "stepwell deploy --check" };
  const compilerOptions = {
    target: "es2023",
    module: "preserve",
    moduleResolution: "bundler",
    strict: true,
    skipLibCheck: true,
    noEmit: true,
    paths: suppliedTypes(folder),
  };
  const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;
  return {
    [entry]: WORKFLOWS,
    "package.json": json({ name, private: true, type: "module", scripts }),
    "tsconfig.json": json({ compilerOptions, include: [dirname(entry)] }),
  };
}

/** Lets an editor see the packages that `build` supplies, for as long as the project has not installed its own. */
function suppliedTypes(folder: string): Record<string, string[]> {
  const zod = dirname(createRequire(import.meta.url).resolve("zod/package.json"));
  const types: Array<[string, string, string]> = [
    ["@stepwell/sdk", join(dist, "sdk"), "dist/index.d.ts"],
    ["@stepwell/sdk/*", join(dist, "sdk"), "dist/*/index.d.ts"],
    ["zod", zod, "index.d.ts"],
  ];
  const missing = types
    .map(([specifier, ours, file]) => ({ specifier, ours, file, own: `node_modules/${specifier.replace("/*", "")}` }))
    .filter(({ own }) => !existsSync(join(folder, own)));
  return Object.fromEntries(
    missing.map(({ specifier, ours, file, own }) => {
      const near = relative(folder, ours);
      return [specifier, [`./${own}/${file}`, `${near.startsWith("..") ? ours : `./${near}`}/${file}`]];
    }),
  );
}
