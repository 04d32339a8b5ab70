import { existsSync, renameSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { cli, processTree, spawnCli, stillAlive, until } from "../harness/index.ts";
import { project, returning, write } from "./project.ts";
import { running } from "./running.ts";

const start = (cwd: string, ...args: string[]) => running(spawnCli(["dev", "--port", "0", ...args], { cwd }));

test.concurrent("dev deploys on save, keeps the last good version, and tells each run", async ({
  expect,
  onTestFinished,
}) => {
  const cwd = project({
    "src/workflows.ts": returning(
      '(ctx.log.info("working"), [word, process.env.LEVEL?.length])',
      'import { word } from "./lib/word.ts";',
    ),
    "src/lib/word.ts": 'export const word = "one";',
    ".env": "\ufeffexport LEVEL='abcd'\r\n",
  });
  const dev = start(cwd);
  onTestFinished(() => void dev.stop());
  await dev.says(/Deployed[\s\S]*Watching/);
  // Any folder of the project finds the server.
  const output = async () =>
    (await cli(["trigger", "main", "--wait", "--json"], { cwd: join(cwd, "src") })).json().output;
  expect(await output()).toEqual(["one", 4]);
  await dev.says(/main http:\S+\/console\/#\/runs\/\S+\n.*working\n.*✓ work.*\n.*main completed/);

  // As many editors save.
  write(cwd, { "src/lib/word.ts~": 'export const word = "two";' });
  renameSync(join(cwd, "src/lib/word.ts~"), join(cwd, "src/lib/word.ts"));
  const [, version] = await dev.says(/Deployed (\w+)/);
  write(cwd, { "src/lib/word.ts": '\nexport { word } from "./missing.ts";' });
  await dev.says(new RegExp(`src/lib/word.ts:2:21[\\s\\S]*Version ${version} stays live`));
  expect(await output()).toEqual(["two", 4]);

  write(cwd, { "src/lib/missing.ts": 'export const word = "three";' });
  await dev.says(/Deployed/);
  write(cwd, { ".env": "# nothing now" });
  await dev.says(/Loaded 0 variables/);
  expect(await output()).toEqual(["three", null]);

  const pids = processTree(dev.pid).map(({ pid }) => pid);
  expect(await dev.stop()).toBe(0);
  await until(() => stillAlive(pids).length === 0);
  expect(existsSync(join(cwd, ".stepwell/dev.json"))).toBe(false);
});

test.concurrent("dev --json prints one line, whose link signs in, and its runs outlive a kill", async ({
  expect,
  onTestFinished,
}) => {
  const cwd = project({
    "src/workflows.ts":
      'import { workflow } from "@stepwell/sdk"; export const w = workflow({ id: "w", run: (_, ctx) => ctx.waitForSignal("go") });',
  });
  const json = async (...args: string[]) => (await cli([...args, "--json"], { cwd })).json();
  const first = start(cwd, "--json");
  onTestFinished(() => void first.stop());
  const ready = JSON.parse((await first.says(/^\{.*\}$/m))[0]);
  expect(Object.keys(ready)).toEqual(["url", "key", "signingSecret", "consoleUrl"]);
  const cookie = (await fetch(ready.consoleUrl, { redirect: "manual" })).headers.get("set-cookie")!.split(";")[0]!;
  expect(await (await fetch(`${ready.url}/api/whoami`, { headers: { cookie } })).json()).toMatchObject({
    tenant: "dev",
  });
  const { id } = await json("trigger", "w");

  const pids = processTree(first.pid).map(({ pid }) => pid);
  await first.stop("SIGKILL");
  await until(() => stillAlive(pids).length === 0);
  expect(JSON.parse(first.printed.stdout)).toEqual(ready);
  expect((await json("runs", "list")).error).toBe("no_server");

  const second = start(cwd, "--json");
  onTestFinished(() => void second.stop());
  expect(JSON.parse((await second.says(/^\{.*\}$/m))[0]).key).toBe(ready.key);
  await json("signal", id, "go", "--payload", '"again"');
  await until(async () => (await json("runs", "show", id)).output === "again");
  await second.stop();
});
