import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { project, returning, write } from "../cli/project.ts";
import { running } from "../cli/running.ts";
import { processTree, repository, startTestServer, stillAlive, until } from "../harness/index.ts";
import { freshClone, nodeVersion, run, start } from "./machine.ts";

/** These download and build, so they get longer than other tests. */
const timeout = 900_000;

const tool = (name: string) => join(repository, "node_modules/.bin", name);
const empty = () => project({ "package.json": '{ "private": true, "type": "module" }' });

async function pack(folder: string): Promise<string> {
  const to = project({}, "packed");
  await run(folder, ["npm", "pack", "--pack-destination", to]);
  return join(to, readdirSync(to)[0]!);
}

/** From `init` to the console of a server that has been deployed to, with the installed package alone. */
async function firstFiveMinutes(cwd: string): Promise<void> {
  const bin = join(cwd, "node_modules/.bin/stepwell");
  const json = async (line: string, env?: Record<string, string>) =>
    JSON.parse(await run(cwd, [bin, ...line.split(" "), "--json"], env));
  const hello = 'trigger hello --input {"name":"Ada"} --wait';
  expect(await run(cwd, ["npx", "stepwell", "init"])).toContain("Next: npx stepwell dev");
  await run(cwd, [tool("tsc"), "-p", "."]);

  const dev = running(start(cwd, [bin, "dev", "--port", "0", "--json"]));
  try {
    await dev.says(/^\{"url"/m, timeout);
    expect((await json(hello)).output.greeting).toBe("Hello, Ada!");
  } finally {
    await dev.stop();
  }

  const server = running(start(cwd, [bin, "serve", "--port", "0"]));
  try {
    const [, url, operatorKey] = await server.says(/serving at (\S+)[\s\S]*STEPWELL_OPERATOR_KEY=(\S+)\n/, timeout);
    const { key, signingSecret } = await json(`tenants create acme --url ${url} --key ${operatorKey}`);
    const env = { STEPWELL_URL: url!, STEPWELL_KEY: key, STEPWELL_SIGNING_SECRET: signingSecret };
    expect((await json("deploy", env)).workflows).toEqual(["hello"]);
    expect((await json(hello, env)).status).toBe("completed");

    const page = await fetch(`${url}/console`);
    const assets = [...(await page.text()).matchAll(/(?:src|href)="([^"]+\.(?:js|css))"/g)];
    expect(assets.length).toBeGreaterThan(0);
    for (const [, path] of assets) {
      const asset = await fetch(new URL(path!, page.url));
      expect([asset.status, asset.headers.get("content-type")]).toEqual([200, expect.stringMatching(/javascript|css/)]);
    }
  } finally {
    await server.stop();
  }
}

/** Runs `npm start` in a clone, which builds it, and then packs both packages. */
async function startAndPack(clone: string) {
  const started = running(start(clone, ["npm", "start", "--", "--port", "0"]));
  try {
    await started.says(/Watching/, timeout);
  } finally {
    const pids = processTree(started.pid).map(({ pid }) => pid);
    await started.stop("SIGTERM");
    await until(() => stillAlive(pids).length === 0);
  }
  const tarballs = { stepwell: await pack(clone), sdk: await pack(join(clone, "sdk")) };
  return { demonstration: started.printed.stdout, tarballs };
}

describe(`on the machine's own Node ${nodeVersion}`, { timeout }, () => {
  let clone: string;
  let building: ReturnType<typeof startAndPack> | undefined;
  const built = () => (building ??= startAndPack(clone));

  beforeAll(async () => {
    clone = await freshClone();
  });

  // The longest by far, and it needs only the commit, so it does not wait for the clone's own build.
  test.concurrent("stepwell works when it is installed from a git URL", async () => {
    const cwd = empty();
    await run(cwd, ["npm", "install", `git+${pathToFileURL(clone)}`]);
    await firstFiveMinutes(cwd);
  });

  test.concurrent("npm start on a fresh clone runs the example to its result, and leaves the clone clean", async () => {
    const { demonstration } = await built();
    expect(demonstration).toMatch(/↻ charge[\s\S]*✓ ship[\s\S]*process-order completed.*"trackingCode"/);
    expect(await run(clone, ["git", "status", "--porcelain"])).toBe("");
  });

  test.concurrent("stepwell works when it is installed from its tarball, and tests workflows beside the SDK", async () => {
    const { tarballs } = await built();
    const cwd = empty();
    await run(cwd, ["npm", "install", tarballs.stepwell]);
    await firstFiveMinutes(cwd);

    await run(cwd, ["npm", "install", tarballs.sdk]);
    const check = (workflow: string) => `import { testWorkflow } from "stepwell/testing";
      ${workflow}
      console.log(JSON.stringify((await testWorkflow(nap, { days: 30 })).output));`;
    const nap = (input: string) => `import { workflow } from "@stepwell/sdk";
      const nap = workflow({ id: "nap", run: (${input}, ctx) => ctx.sleep("long", days + "d").then(() => days) });`;
    write(cwd, { "nap.js": check(nap("{ days }")), "src/nap.ts": check(nap("{ days }: { days: number }")) });
    expect(await run(cwd, ["node", "nap.js"])).toBe("30\n");
    await run(cwd, [tool("tsc"), "-p", ".", "--skipLibCheck", "false"]);
  });

  test.concurrent("the SDK alone triggers a run, and brings no binary with it", async () => {
    const { tarballs } = await built();
    const cwd = empty();
    await run(cwd, ["npm", "install", tarballs.sdk]);
    expect(
      ["esbuild", "workerd", "libsql", "react"].filter((name) => existsSync(join(cwd, "node_modules", name))),
    ).toEqual([]);
    write(cwd, {
      "workflows.ts": returning("input.at.getFullYear()"),
      "app.js": `import { createClient } from "@stepwell/sdk/client";
        console.log(await createClient().triggerAndWait("main", { at: new Date(2030, 5) }));`,
    });
    const server = await startTestServer({ engine: "sqlite" });
    try {
      const tenant = await server.createTenant();
      await tenant.deploy(join(cwd, "workflows.ts"));
      expect(await run(cwd, ["node", "app.js"], tenant.env)).toBe("2030\n");
    } finally {
      await server.close();
    }
  });

  test.concurrent.for(["stepwell", "sdk"] as const)("the %s package is clean under publint and attw", async (name) => {
    const { tarballs } = await built();
    await run(clone, [tool("publint"), "run", tarballs[name], "--strict"]);
    await run(clone, [tool("attw"), tarballs[name], "--profile", "esm-only", "--no-definitely-typed"]);
    const manifest = JSON.parse(readFileSync(join(clone, name === "sdk" ? "sdk" : ".", "package.json"), "utf8"));
    expect(JSON.stringify(manifest)).not.toContain("workspace:");
  });
});
