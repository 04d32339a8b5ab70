import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, linkSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { lacks, repository, startTestServer, type TestServer, temporaryFolder } from "../harness/index.ts";
import { dedicate, type RunnerLaunch, SECRET, startRunner } from "./runner.ts";

const fixture = new URL("./nosy.fixture.ts", import.meta.url);
const isRoot = process.getuid?.() === 0;
const ORDINARY_USER = 64_123;
const CANARY = "only-the-supervisor-has-this";

/** The Node that runs the tests, and the machine's own, which may be the oldest that is supported. */
const systemNode = (process.env.PATH ?? "")
  .split(delimiter)
  .map((folder) => join(folder, "node"))
  .find((path) => !path.includes("node_modules") && existsSync(path));
const nodes = [...new Set([process.execPath, systemNode ?? process.execPath])].map((node) => ({
  node,
  version: execFileSync(node, ["--version"], { encoding: "utf8" }).trim(),
}));

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer({ env: { CANARY } });
});
afterAll(() => server.close());

/** A copy of Node and the runner, in a folder of this mode. */
function install(node: string, mode: number) {
  const dist = temporaryFolder();
  chmodSync(dist, mode);
  for (const file of ["runner.js", "tenant.js"]) cpSync(join(repository, "dist", file), join(dist, file));
  try {
    linkSync(realpathSync(node), join(dist, "node"));
  } catch {
    cpSync(node, join(dist, "node"), { dereference: true });
  }
  writeFileSync(join(dist, "package.json"), '{ "type": "module" }');
  return { dist, node: join(dist, "node") };
}

/** What one tenant's step can see of another tenant and of the platform, on the server's runner or on this one. */
async function look(on?: { launch: RunnerLaunch; env?: Record<string, string> }) {
  const runner = on && (await startRunner({ STEPWELL_BUNDLE_ORIGINS: server.url, CANARY, ...on.env }, on.launch));
  try {
    const [first, second] = [await server.createTenant(), await server.createTenant()];
    for (const tenant of [first, second]) {
      if (runner) await dedicate(server, tenant, [runner]);
      await tenant.post("/api/variables", { variables: { TOKEN: `token-of-${tenant.tenant}` } });
      await tenant.deploy(fixture);
    }
    const neighbour: any = (await first.run("neighbour")).output;
    const database = join(server.data, readdirSync(server.data).find((name) => /\.(db|sqlite)$/.test(name))!);
    const { output, error } = await second.run("nosy", { neighbour, data: server.data, database });
    expect(error ?? undefined).toBeUndefined();
    const seen: any = output;
    expect(seen.env.TOKEN).toBe(`token-of-${second.tenant}`);
    for (const secret of [CANARY, SECRET, server.operatorKey, "STEPWELL_"]) {
      expect(JSON.stringify(seen.env)).not.toContain(secret);
    }
    expect(seen.ownFile).toBe("allowed");
    return { ...seen, neighbour, wall: runner?.wall };
  } finally {
    await runner?.close();
    if (on?.launch.dist) rmSync(on.launch.dist, { recursive: true });
  }
}

function expectAllDenied({ databaseBySqlite, ...rest }: Record<string, string>) {
  for (const [what, code] of Object.entries(rest)) expect(code, what).toMatch(/^(EACCES|EPERM|ERR_ACCESS_DENIED)$/);
  expect(databaseBySqlite).toMatch(/^(ERR_SQLITE_ERROR|ERR_UNKNOWN_BUILTIN_MODULE)$/);
}

describe.skipIf(lacks("Linux", process.platform === "linux"))("a step that looks around", () => {
  test("finds everything when there is no wall, so the checks below can fail", async () => {
    const { forbidden } = await look({ launch: {}, env: { STEPWELL_ISOLATION: "none" } });
    expect(new Set(Object.values(forbidden))).toEqual(new Set(["allowed"]));
  });

  test("gets nothing of the server, the supervisor or another tenant under serve", async () => {
    expectAllDenied((await look()).forbidden);
  });

  test.skipIf(lacks("root", isRoot)).each(nodes)(
    "gets nothing under root on Node $version, installed in a private folder, and can still start Node",
    async ({ node }) => {
      const seen = await look({ launch: install(node, 0o700) });
      expectAllDenied(seen.forbidden);
      expect(seen).toMatchObject({ wall: "user", subprocess: "allowed" });
      expect(new Set([0, seen.uid, seen.neighbour.uid]).size).toBe(3);
    },
  );

  test.each(nodes)("gets nothing under an ordinary user on Node $version, who owns the data", async ({ node }) => {
    // With the data open to the runner's user, only the wall stands in the way.
    if (isRoot) execFileSync("chown", ["-R", String(ORDINARY_USER), join(server.data, "..")]);
    const seen = await look({ launch: { ...install(node, 0o755), uid: isRoot ? ORDINARY_USER : undefined } });
    expectAllDenied(seen.forbidden);
    expect(seen).toMatchObject({ wall: "permission", subprocess: "ERR_ACCESS_DENIED" });
    expect(seen.uid).not.toBe(0);
  });
});
