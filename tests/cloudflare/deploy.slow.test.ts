import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, expect, test } from "vitest";
import { repository, temporaryFolder } from "../harness/index.ts";
import { HRANA_TOKEN, startHrana } from "./home/hrana.ts";
import { config } from "./home/workerd.ts";

const folder = temporaryFolder();
const hrana = await startHrana(join(folder, "control.db"));
const secrets = {
  STEPWELL_PUBLIC_URL: "https://workflows.example.com",
  STEPWELL_OPERATOR_KEY: "the-operator-key-of-the-test",
  STEPWELL_MASTER_SECRET: "the-master-secret-of-the-test-0123456789",
  LIBSQL_URL: hrana.url,
  LIBSQL_AUTH_TOKEN: HRANA_TOKEN,
};
/** No account, no metrics and no check for updates. */
const offline = {
  PATH: process.env.PATH,
  HOME: folder,
  TMPDIR: folder,
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_HIDE_BANNER: "true",
};
/** Ends wrangler before it looks for an account. */
const noConfig = ["--config", join(folder, "missing.jsonc")];

afterAll(() => {
  hrana.close();
  rmSync(folder, { recursive: true });
});

async function deploy(args: string[], variables: object = secrets) {
  const script = ["--conditions=@stepwell/source", join(repository, "infra/homes/cloudflare/deploy.ts")];
  const child = spawn(process.execPath, [...script, ...args], { env: { ...offline, ...variables } });
  const [[code], ...streams] = await Promise.all([once(child, "close"), text(child.stdout), text(child.stderr)]);
  return { code, output: streams.join("") };
}

const tables = () => hrana.database.prepare("select name from sqlite_schema").pluck().all();

test("a dry run passes wrangler's checks, touches no database, and neither shows nor leaves a secret", async () => {
  const { code, output } = await deploy(["--dry-run", "--containers-rollout=none", "--outdir", join(folder, "out")]);
  expect(code, output).toBe(0);
  // wrangler.jsonc says why this one stays.
  expect(output.match(/WARNING.*/g)).toEqual([expect.stringContaining("Legacy container scheduling")]);
  for (const { name } of config.durable_objects.bindings) expect(output).toContain(`env.${name} `);
  for (const name of Object.keys(secrets)) expect(output).toContain(name);
  expect(output).not.toContain("the-master-secret");
  expect(readdirSync(folder).filter((name) => name.startsWith("stepwell-deploy-"))).toEqual([]);
  expect(tables()).toEqual([]);
});

test("every secret that is missing or weak is named at once", async () => {
  const { code, output } = await deploy(noConfig, { STEPWELL_MASTER_SECRET: "short", LIBSQL_URL: "file:local.db" });
  expect(code).toBe(1);
  expect(output.match(/^\w+(?=:)/gm)).toEqual(Object.keys(secrets).slice(0, 4));
});

test("the database is migrated first, and nothing is deployed over one that refuses or is newer", async () => {
  const refused = await deploy(noConfig, { ...secrets, LIBSQL_AUTH_TOKEN: "wrong" });
  expect(refused).toEqual({ code: 1, output: expect.stringMatching(/nothing was deployed.*401/) });
  expect(await deploy(noConfig)).toEqual({ code: 1, output: expect.stringMatching(/up to date.*missing\.jsonc/s) });
  expect(tables()).toContain("runs");
  hrana.database.exec("insert into schema_versions values (999)");
  expect((await deploy(noConfig)).output).toMatch(/nothing was deployed.*schema version 999/);
});
