import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { project, returning } from "../cli/project.ts";
import { cli, repository } from "../harness/index.ts";

const build = (cwd: string, ...more: string[]) =>
  cli(["build", "--target", "browser", "--out", "site", ...more], { cwd });

describe("build --target browser", () => {
  test("needs nothing installed, gives one version anywhere, and leaves the app's own page alone", async () => {
    const files = { "src/workflows.ts": returning("1") };
    const [one, other] = [project(files), project({ ...files, "site/index.html": "mine" }, "elsewhere")];
    const [first, second] = await Promise.all([build(one, "--json"), build(other, "--json")]);
    expect(first.json()).toMatchObject({ workflows: ["main"], warnings: [], version: second.json().version });
    expect(readFileSync(join(one, "site/index.html"), "utf8")).toContain("Open the console");
    expect(readFileSync(join(other, "site/index.html"), "utf8")).toBe("mine");
  });

  test("names each Node-only import with its file and line, in a dependency too, and writes nothing", async () => {
    const cwd = project({
      "src/workflows.ts": `import "hasher";\nimport { readFileSync } from "node:fs";\n${returning("readFileSync")}`,
      "node_modules/hasher/index.js": 'require("crypto"); require("events");',
      "node_modules/events/index.js": "// It stands in for Node's.",
    });
    const { code, stderr } = await build(cwd);
    expect(stderr).toMatch(/"node:fs" is part of Node.*\s+src\/workflows\.ts:2:/);
    expect(stderr).toMatch(/"crypto" is part of Node.*\s+node_modules\/hasher\/index\.js:1:/);
    expect(stderr).not.toContain('"events" is part of Node');
    expect([code, existsSync(join(cwd, "site"))]).toEqual([1, false]);
  });

  test("takes a top level that only a browser can run, and refuses one that throws", async () => {
    const withTop = (line: string) => project({ "src/workflows.ts": `${line}\n${returning("1")}` });
    const [browserOnly, broken] = await Promise.all([
      build(withTop('indexedDB.open("mine");'), "--json"),
      build(withTop('throw new Error("broken at the top");')),
    ]);
    expect(browserOnly.json().warnings).toEqual([expect.stringContaining("indexedDB is not defined")]);
    expect(broken).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/broken at the top\s+at src\/workflows\.ts:1/),
    });
  });

  test("refuses the options of a server's bundle", async () => {
    const refused = await build(project({ "src/workflows.ts": returning("1") }), "--include", "x");
    expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining("are for a server") });
  });
});

describe("the Vite plugin", () => {
  const node = (cwd: string, ...args: string[]) => promisify(execFile)(process.execPath, args, { cwd });
  async function buildWorker(source: string): Promise<string> {
    const cwd = project({
      "package.json": '{ "type": "module" }',
      "vite.config.js": 'import { stepwell } from "stepwell/browser/vite"; export default { plugins: [stepwell()] };',
      "index.html": '<script type="module" src="./page.js"></script>',
      "page.js": 'new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });',
      "worker.ts": source,
    });
    symlinkSync(join(repository, "examples/offline-app/node_modules"), join(cwd, "node_modules"));
    await node(cwd, "node_modules/vite/bin/vite.js", "build");
    return join(cwd, "dist/assets");
  }

  test("names a Node-only import of a worker", async () => {
    await expect(buildWorker('import fs from "fs"; postMessage(fs);')).rejects.toThrow(
      /"fs" is part of Node.* It is imported by .*worker\.ts/,
    );
  });

  test("makes each await of a worker call then, and keeps the names of its classes", async () => {
    const assets = await buildWorker(`class CardError extends Error {}
      let calls = 0;
      Promise.prototype.then = new Proxy(Promise.prototype.then, { apply: (...call) => (calls++, Reflect.apply(...call)) });
      (async () => { await 1; await 2; console.log(calls, new CardError().constructor.name); })();`);
    const worker = readdirSync(assets).find((name) => name.startsWith("worker"))!;
    expect((await node(assets, worker)).stdout).toBe("2 CardError\n");
  });
});
