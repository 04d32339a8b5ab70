import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, realpathSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { cli, repository, startTestServer } from "../harness/index.ts";
import { type Files, project, returning } from "./project.ts";

/** Exports `add(i32, i32)`. */
const ADDER = Buffer.from("0061736d0100000001070160027f7f017f030201000707010361646400000a09010700200020016a0b", "hex");

const dependency = (name: string, files: Files): Files => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, main: "index.js" }),
  ...Object.fromEntries(Object.entries(files).map(([path, text]) => [`node_modules/${name}/${path}`, text])),
});

const monorepo: Files = {
  "packages/money/package.json": '{ "name": "@shop/money", "exports": "./index.ts" }',
  "packages/money/index.ts": "export const cents = (euros: number): number => euros * 100;",
  "apps/jobs/package.json": '{ "name": "jobs", "type": "module" }',
  "apps/jobs/tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
  "apps/jobs/src/lib/greet.ts": "export class Greeting extends Error {}\nexport const greet = () => 'aliased';",
  "apps/jobs/src/settings.json": '\ufeff{ "region": "eu" }',
  "apps/jobs/src/query.sql": "select 1",
  "apps/jobs/src/add.wasm": ADDER,
  "apps/jobs/src/beside.txt": "beside the module",
  "apps/jobs/data/rates/eur.csv": "EUR,1",
  "apps/jobs/data/rates/notes.md": "not wanted",
  "apps/jobs/.env": "SECRET=never-in-a-bundle",
  ...dependency("legacy", {
    "index.js": `#!/usr/bin/env node
      "use strict";
      const fs = require("fs"), path = require("path");
      exports.file = path.basename(__filename);
      exports.banner = fs.readFileSync(path.join(__dirname, "assets", "banner.txt"), "utf8");
      exports.locale = (name) => fs.readFileSync(__dirname + "/locales/" + name + ".txt", "utf8");
      exports.inner = require("./inner")`,
    "inner.js": "module.exports = require('node:util').format('%d', 7);",
    "assets/banner.txt": "read at import",
    "locales/fr.txt": "bonjour",
  }),
  ...dependency("fonts", {
    "index.js": `import { createRequire } from "module";
      const require$1 = createRequire(import.meta.url ?? "/");
      export const font = () => require$1("./serif.cjs");
      export const absent = () => { try { require$1("not-installed"); } catch (error) { return error.code; } };
      export const shadowed = ((require$1) => require$1("./serif.cjs"))(String);`,
    "serif.cjs": 'module.exports = "serif";',
    "glyphs.bin": "glyphs",
  }),
  "apps/jobs/src/lib/near.txt": "near",
  "apps/jobs/src/lib/resolved.txt": "resolved",
  "apps/jobs/src/lib/located.ts": `import { readFileSync } from "node:fs"; import path from "node:path";
    import { createRequire } from "node:module"; import { fileURLToPath } from "node:url";
    const here = path.dirname(fileURLToPath(import.meta.url));
    const load = createRequire(import.meta.url);
    export const located = () => [
      readFileSync(path.join(here, "near.txt"), "utf8"),
      readFileSync(new URL(import.meta.resolve("./resolved.txt")), "utf8"),
      readFileSync(require.resolve("fonts/glyphs.bin"), "utf8"),
      load("../settings.json").region,
    ];`,
  "apps/jobs/src/workflows.ts": returning(
    `{
      alias: greet(), className: Greeting.name, workspace: cents(2), json: settings.region, text: query, awaited,
      wasm: [add(2, 3), (await WebAssembly.instantiate(adder)).exports.add(4, 5)],
      legacy: [legacy.file, legacy.banner, legacy.locale("fr"), legacy.inner],
      beside: readFileSync(new URL("./beside.txt", import.meta.url), "utf8"),
      included: [readFileSync("data/rates/eur.csv", "utf8"), readdirSync(join(import.meta.dirname, "../data", "rates"))],
      required: require("./settings.json").region, schema: z.string().parse("zod"),
      fonts: [font(), absent(), shadowed], located: located(),
    }`,
    `import { readFileSync, readdirSync } from "node:fs"; import { join } from "path"; import { z } from "zod";
    import { createRequire } from "node:module"; import { Greeting, greet } from "@/lib/greet";
    import { cents } from "@shop/money"; import settings from "./settings.json"; import query from "./query.sql";
    import adder, { add } from "./add.wasm"; import legacy from "legacy";
    import { absent, font, shadowed } from "fonts"; import { located } from "./lib/located.ts";
const require = createRequire(import.meta.url);
    const awaited = await Promise.resolve("top level");`,
  ),
};

function shop(name?: string): string {
  const root = project({ ...monorepo, "node_modules/@shop/.keep": "" }, name);
  symlinkSync("../../packages/money", join(root, "node_modules/@shop/money"));
  return join(root, "apps/jobs");
}

const INCLUDE = ["--include", "data/**/*.csv"];
const build = (cwd: string, ...args: string[]) => cli(["build", "--json", "--out", "out", ...args], { cwd });
const entry = (source: string, files: Files = {}) => project({ "src/workflows.ts": source, ...files });

let server: Awaited<ReturnType<typeof startTestServer>>;
beforeAll(async () => {
  server = await startTestServer({ engine: "sqlite" });
});
afterAll(() => server?.close());

test.concurrent("a real project runs on a server after its folder is gone", async () => {
  const cwd = shop();
  const tenant = await server.createTenant();
  const deployed = await cli(["deploy", "--json", ...INCLUDE], { cwd, env: tenant.env });
  expect(deployed.json(), deployed.stderr).toMatchObject({ workflows: ["main"] });
  expect(deployed.stderr).toBe("");
  rmSync(join(cwd, "../.."), { recursive: true });
  const run = await tenant.run("main");
  expect(run.error).toBeNull();
  expect(run.output).toEqual({
    ...{ alias: "aliased", className: "Greeting", workspace: 200, json: "eu", text: "select 1", awaited: "top level" },
    wasm: [5, 9],
    legacy: ["index.js", "read at import", "bonjour", "7"],
    beside: "beside the module",
    included: ["EUR,1", ["eur.csv"]],
    ...{ required: "eu", schema: "zod" },
    fonts: ["serif", "MODULE_NOT_FOUND", "./serif.cjs"],
    located: ["near", "resolved", "glyphs", "eu"],
  });
});

test.concurrent("the hash depends on neither the folder, the working directory nor the time", async () => {
  const [first, second] = [shop(), shop("some/deeper/place")];
  utimesSync(join(second, "src/workflows.ts"), 0, 0);
  const a = (await build(first, ...INCLUDE)).json();
  const b = (
    await build(join(second, ".."), "--file", "jobs/src/workflows.ts", "--include", "jobs/data/**/*.csv")
  ).json();
  expect(b.hash).toBe(a.hash);
  const bundle = readFileSync(join(first, "out/bundle.mjs"));
  expect(createHash("sha256").update(bundle).digest("hex")).toBe(a.hash);
  expect(readdirSync(join(first, "out"))).toEqual(["bundle.mjs", "bundle.mjs.map", "manifest.json"]);
  const inline = JSON.parse(Buffer.from(String(bundle).split("base64,").at(-1)!, "base64").toString());
  expect(inline.sources).toEqual(expect.arrayContaining(["src/workflows.ts", "node_modules/legacy/index.js"]));
  expect(inline.sourcesContent).toBeUndefined();
  expect(String(bundle) + JSON.stringify(inline)).not.toContain(repository);
});

test.concurrent("nor on the name of a folder whose index file is the entry", async () => {
  const files = {
    "index.ts":
      'import { workflow } from "@stepwell/sdk"; import { run } from "./run"; export const id = "a"; export default workflow({ id, run });',
    "run.ts": 'import * as all from "."; export const run = () => Object.keys(all);',
  };
  const [a, b] = await Promise.all(
    ["one", "another-name"].map((name) => build(project(files, name), "--file", "index.ts")),
  );
  expect(a!.json().workflows).toEqual(["a"]);
  expect(b!.json().hash).toBe(a!.json().hash);
});

test.concurrent("a bundle that throws on import is refused with file and line, and the old version stays", async () => {
  const tenant = await server.createTenant();
  const deploy = (cwd: string) => cli(["deploy", "--json"], { cwd, env: tenant.env });
  const { version } = (await deploy(entry(returning("1")))).json();
  const refused = await deploy(
    entry(returning("2", 'import "./boot.ts";'), { "src/boot.ts": '\n\nthrow new Error("no database");' }),
  );
  expect(refused.code).toBe(1);
  expect(refused.json().error).toBe("invalid_bundle");
  expect(refused.stderr).toMatch(/no database\n +at src\/boot\.ts:3:7/);
  expect(await tenant.run("main")).toMatchObject({ workflowVersion: version, output: 1 });
});

test.concurrent.for<[string, string, Files, RegExp]>([
  ["a syntax error", "export const a = 1;\nconst b = ;", {}, /src\/workflows\.ts:2:10/],
  ["a package that is not installed", 'import "left-pad";', {}, /"left-pad"[\s\S]*Install the package/],
  ["no workflow", "export const a = 1;", {}, /no workflow/i],
  [
    "two workflows with one id",
    `${returning("1")}export const twin = workflow({ id: "main", run() {} });`,
    {},
    /"main"/,
  ],
  ["an exit at the top level", "process.exit(3);", {}, /exit code 3/],
  [
    "an addon that is searched for",
    returning("open", 'import open from "fast-sqlite";'),
    {
      ...dependency("fast-sqlite", { "index.js": 'module.exports = () => require("bindings")("x.node");' }),
      ...dependency("bindings", { "index.js": "" }),
    },
    /fast-sqlite loads a native addon[\s\S]*--external fast-sqlite/,
  ],
  [
    "an addon that is required by a computed name",
    returning("db", 'import db from "picky";'),
    dependency("picky", { "index.js": 'module.exports = require("picky-" + process.platform);' }),
    /The package picky loads code[\s\S]*--external picky/,
  ],
  [
    "an addon whose path is a template",
    returning("resize", 'import resize from "images";'),
    // biome-ignore lint/suspicious/noTemplateCurlyInString: it is the package's source.
    dependency("images", { "index.js": "module.exports = require(`./build/images-${process.arch}.node`);" }),
    /images loads a native addon[\s\S]*--external images/,
  ],
  [
    "a package whose optional driver is not installed",
    returning("connect", 'import connect from "builder";'),
    dependency("builder", { "index.js": 'module.exports = () => require("@sql/driver/pool");' }),
    /If builder can do without it, add --external @sql\/driver instead/,
  ],
  [
    "a package that reads a file we cannot see",
    returning("data", 'import data from "sly";'),
    dependency("sly", {
      "index.js": 'const at = __dirname; module.exports = require("fs").readFileSync(at.concat("/x.bin"));',
      "x.bin": "x",
    }),
    /The package sly reads a file[\s\S]*--include node_modules\/sly/,
  ],
])("%s fails the build with the cause, and writes nothing", async ([, source, files, message]) => {
  const cwd = entry(source, files);
  const result = await build(cwd);
  expect(result.code).toBe(1);
  expect(result.json().message).toMatch(message);
  expect(existsSync(join(cwd, "out"))).toBe(false);
});

test.concurrent("an external package that is imported at the top level is named with the way to load it", async () => {
  const result = await build(entry(returning("resize", 'import resize from "images";')), "--external", "images");
  expect(result.json().message).toContain('inside a step, with `await import("images")`');
});

test.concurrent("a file that a step may read and the bundle lacks is named with a fix that works", async () => {
  const files = dependency("sly", {
    "index.js": 'const at = __dirname; module.exports = () => require("fs").readFileSync(at.concat("/x.bin"), "utf8");',
    "x.bin": "found",
  });
  const imports = 'import read from "sly"; import { readFileSync } from "node:fs";';
  const source = returning(
    'input ? [readFileSync("a.csv"), readFileSync(process.cwd() + "/b.csv"), readFileSync(new URL("../.env", import.meta.url))] : read()',
    imports,
  );
  const cwd = entry(source, { ...files, "a.csv": "a", "b.csv": "b", ".env": "SECRET=1" });
  const built = (await build(cwd)).json();
  expect(built.files).toEqual([]);
  expect(built.warnings.map((warning: string) => warning.split("add ").at(-1))).toEqual([
    "--include node_modules/sly",
    "--include .env",
    "--include a.csv",
    "--include b.csv",
  ]);
  const tenant = await server.createTenant();
  await cli(["deploy", "--include", "node_modules/sly"], { cwd, env: tenant.env });
  expect((await tenant.run("main")).output).toBe("found");
});

test.concurrent("a native addon loads from the bundle alone, and the build says where it will not", async () => {
  const binaries = join(realpathSync(join(repository, "node_modules/libsql")), "../@libsql");
  const flavour = readdirSync(binaries).find((name) => !name.endsWith("musl"))!;
  const files = {
    "index.js": 'module.exports = require("./build/addon.node");',
    "build/addon.node": readFileSync(join(binaries, flavour, "index.node")),
  };
  const cwd = entry(
    `${returning("1", 'import addon from "native";')}export const kind = typeof addon.databaseOpen;`,
    dependency("native", files),
  );
  expect((await build(cwd)).json().warnings).toEqual([
    expect.stringMatching(/^native is a native addon.*--external native/),
  ]);
  rmSync(join(cwd, "node_modules"), { recursive: true });
  const script = 'console.log((await import("./out/bundle.mjs")).kind)';
  expect(execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd, encoding: "utf8" })).toBe(
    "function\n",
  );
});
