// The Cloudflare home on this machine. It takes the arguments of `stepwell serve`, so that the harness can run it.
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { json } from "node:stream/consumers";
import { migrateDatabase } from "@stepwell/infra/cloudflare";
import { sha256Hex } from "@stepwell/sdk/wire";
import { repository } from "../../harness/cli.ts";
import { createContainerHost } from "./container-host.ts";
import { dropTables, HRANA_TOKEN, startHrana } from "./hrana.ts";
import { config, startWorkerd, workerOf } from "./workerd.ts";

const option = (name: string) => process.argv[process.argv.indexOf(name) + 1]!;
const [data, port] = [option("--data"), Number(option("--port"))];
const url = `http://127.0.0.1:${port}`;
const isNew = !existsSync(join(data, "control.db"));
mkdirSync(data, { recursive: true });

const hrana = await startHrana(join(data, "control.db"));
const { LIBSQL_TEST_URL, LIBSQL_TEST_TOKEN = "", FLEET_WORKER, FLEET_SECRET } = process.env;
const database = LIBSQL_TEST_URL
  ? { LIBSQL_URL: LIBSQL_TEST_URL, LIBSQL_AUTH_TOKEN: LIBSQL_TEST_TOKEN }
  : { LIBSQL_URL: hrana.url, LIBSQL_AUTH_TOKEN: HRANA_TOKEN };
if (LIBSQL_TEST_URL && isNew) await dropTables(LIBSQL_TEST_URL, LIBSQL_TEST_TOKEN);
await migrateDatabase(database);

// Tenants' users cannot enter the data folder. After a `kill -9` the next start clears this one.
const runners = join(tmpdir(), `stepwell-containers-${sha256Hex(data).slice(0, 12)}`);
const clear = () => rmSync(runners, { recursive: true, force: true, maxRetries: 5 });
clear();
process.once("exit", clear);

const commands: Record<string, (body: any) => unknown> = {
  ...createContainerHost(runners),
  database: (change) => Object.assign(hrana.state, change),
  bundles: async ({ prefix }) => (await (await bucket()).list({ prefix })).objects.map(({ key }) => key),
  store: async ({ key, text }) => void (await (await bucket()).put(key, text)),
};
const bucket = () => workerd.getR2Bucket("BUNDLES");
const control = createServer({ keepAliveTimeout: 0 }, async (request, response) => {
  response.end(JSON.stringify((await commands[request.url!.slice(1)]!(await json(request))) ?? null));
});
await once(control.listen(0, "127.0.0.1"), "listening");
const controlUrl = `http://127.0.0.1:${(control.address() as AddressInfo).port}`;

const read = (...path: string[]) => readFileSync(join(...path), "utf8");
const assets = join(repository, "infra", config.assets.directory);
const platform = {
  ...workerOf(
    config.name,
    { "entry.js": read(import.meta.dirname, "entry.js"), "cloudflare.js": read(repository, "infra", config.main) },
    Object.fromEntries(config.durable_objects.bindings.map(({ name, class_name }: any) => [name, class_name])),
  ),
  r2Buckets: config.r2_buckets.map(({ binding }: any) => binding),
  serviceBindings: FLEET_WORKER ? { WORKFLOWS: "workflows" } : {},
  assets: {
    binding: config.assets.binding,
    directory: existsSync(assets) ? assets : dirname(import.meta.filename),
    routerConfig: { has_user_worker: true, invoke_user_worker_ahead_of_assets: config.assets.run_worker_first },
    assetConfig: { html_handling: config.assets.html_handling },
  },
  bindings: {
    ...config.vars,
    ...database,
    STEPWELL_PUBLIC_URL: url,
    STEPWELL_MASTER_SECRET: sha256Hex(data),
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => /^(STEPWELL|OTEL)_/.test(name))),
    TEST_CONTROL: controlUrl,
  },
};
const fleet = FLEET_WORKER && {
  ...workerOf("workflows", { "index.js": read(FLEET_WORKER) }, { STEPWELL_RUNNERS: "Runner" }),
  bindings: { STEPWELL_RUNNER_SECRET: FLEET_SECRET },
};

// These are for the Worker. workerd would export traces of its own to the same collector.
for (const name of Object.keys(process.env)) if (name.startsWith("OTEL_")) delete process.env[name];

const workerd = await startWorkerd(fleet ? [platform, fleet] : [platform], data, port, console.error);
await fetch(`${url}/cdn-cgi/local/scheduled`).then(async (cron) => {
  if (!cron.ok) console.error(`The cron trigger failed: ${await cron.text()}`);
});
console.log(JSON.stringify({ url, controlUrl }));
