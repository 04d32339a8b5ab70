import type { Database, Sqlite3Static } from "@sqlite.org/sqlite-wasm";
import { createControlPlane, migrate } from "@stepwell/control-plane";
import { type OwnedDatabase, StorageError } from "@stepwell/control-plane/database/opfs";
import { actorKinds, createEngine, type Services } from "@stepwell/orchestrator";
import { createSqliteHost, type SqliteHost } from "@stepwell/orchestrator/hosts/sqlite";
import { messageOf, type Run, randomHex, signatureHeaders, type Workload } from "@stepwell/sdk/wire";
import { createLauncher } from "@stepwell/step-runner/executor";
import { inlineRunners } from "../../inline-runners/index.ts";
import { workerHost } from "../executor/host.ts";
import { ANONYMOUS_HEADER, errorResponse } from "../messages.ts";
import { BrowserDatabase, checkExport } from "./database.ts";
import type { WorkflowCode } from "./workflow-code.ts";

export interface PlatformOptions {
  sqlite: Sqlite3Static;
  owned: OwnedDatabase<Database>;
  code: WorkflowCode;
  publicUrl: string;
  /** Asks the page to end this worker and start another. */
  restart(): void;
}

export type Serve = (path: string, init: RequestInit) => Promise<Response>;

const TENANT = "local";
const MAINTAIN_EVERY_MS = 5_000;
const REPLACING = "The database is being replaced. Try again.";
const FULL = "This site's storage is full. Runs are safe, and wait for room. Free some space on the device.";

const log: Services["log"] = (level, message, fields) => {
  if (level !== "info") console[level](`Stepwell: ${message}`, fields);
};

/** The same control plane and actors as on a server, with one tenant, whose key is added to each request. */
export async function startPlatform(options: PlatformOptions): Promise<Serve> {
  const database = new BrowserDatabase(options.owned.db);
  try {
    return await start(database, options);
  } catch (cause) {
    throw database.fullAt > 0 ? new StorageError("full", FULL, { cause }) : cause;
  }
}

async function start(
  database: BrowserDatabase,
  { sqlite, owned, code, publicUrl, restart }: PlatformOptions,
): Promise<Serve> {
  const masterSecret = database.initialise();
  await migrate(database.control);
  const engine = createEngine((call) => host.call(call));
  const controlPlane = createControlPlane({
    sql: database.control,
    blobs: database.blobs,
    engine,
    log,
    masterSecret,
    // There is no operator, so this is the hash of no key.
    operatorKeyHash: randomHex(32),
    publicUrl: () => publicUrl,
    runnerHealth: async () => [],
  });
  const { key, signingSecret, tenant, environment } = await controlPlane.provision(TENANT);

  const load = ({ scope, version, bundle }: Workload): Promise<object> =>
    code.load(version, () => {
      const bytes = database.read(`bundles/${scope.tenant}/${scope.environment}/${bundle?.hash}`);
      if (!bytes) throw new Error(`The code of version ${version} is not in this browser.`);
      return bytes;
    });
  const executorHost = workerHost(code.mapStack);
  const runners = inlineRunners(createLauncher(load, executorHost), {
    assignment: controlPlane.directory.assignment,
  });
  const services = { runners, index: controlPlane.index, log };
  const host: SqliteHost = createSqliteHost({
    connection: database.actors,
    kinds: actorKinds,
    services,
    defer: executorHost.nextTurn,
  });

  async function api(path: string, init: RequestInit): Promise<Response> {
    const askedAt = Date.now();
    const headers = new Headers(init.headers);
    if (!headers.has("authorization") && !headers.has(ANONYMOUS_HEADER)) headers.set("authorization", `Bearer ${key}`);
    const response = await controlPlane.fetch(new Request(location.origin + path, { ...init, headers }));
    if (path === "/api/whoami" && response.ok) return Response.json({ ...(await response.json()), home: "browser" });
    return response.status === 503 && database.fullAt >= askedAt ? errorResponse(507, "storage", FULL) : response;
  }

  // Only a change of code is deployed, so that a start writes nothing and a rollback lasts.
  if (new TextDecoder().decode(database.read("deployed")) !== code.version) {
    const request = { method: "POST", path: "/api/deployments", bodySha256: code.sha256 };
    const headers = signatureHeaders(signingSecret, request);
    const response = await api(request.path, { method: request.method, headers, body: code.bytes });
    if (!response.ok) throw new Error((await response.json()).message);
    await database.blobs.put("deployed", new TextEncoder().encode(code.version));
  }
  // The steps of active runs ended with the last leader. Without a poke, each run would notice only at its alarm, up to
  // 20 seconds later.
  async function pokeActiveRuns(): Promise<void> {
    const { runs }: { runs: Run[] } = await (
      await api("/api/runs?status=running&status=stopping&limit=1000", {})
    ).json();
    await Promise.all(runs.map(({ id }) => engine.poke({ scope: { tenant, environment }, runId: id })));
  }
  pokeActiveRuns().catch((error: unknown) =>
    log("warn", "Runs will carry on at their alarms", { reason: String(error) }),
  );

  let maintenance: ReturnType<typeof setTimeout>;
  const maintain = (): void => {
    maintenance = setTimeout(() => controlPlane.maintain().then(maintain), MAINTAIN_EVERY_MS);
  };
  maintain();

  let isReplacing = false;
  async function replace(file: Uint8Array): Promise<Response> {
    try {
      await checkExport(sqlite, file);
    } catch (error) {
      const message = `The file cannot be imported, and nothing has changed. ${messageOf(error)}`;
      return errorResponse(400, "invalid_request", message);
    }
    if (isReplacing) return errorResponse(503, "unavailable", REPLACING);
    isReplacing = true;
    let hasStopped = false;
    try {
      await owned.replace(file, async () => {
        hasStopped = true;
        clearTimeout(maintenance);
        runners.close();
        await controlPlane.close();
        host.close();
      });
      return Response.json({ ok: true });
    } catch (error) {
      if (hasStopped) throw error;
      isReplacing = false;
      const message = `The file could not be stored, and nothing has changed. ${messageOf(error)}`;
      return errorResponse(507, "storage", message);
    } finally {
      // The delay lets the response leave first.
      if (hasStopped) setTimeout(restart, 100);
    }
  }

  return async (path, init) => {
    if (isReplacing) return errorResponse(503, "unavailable", REPLACING);
    if (path !== "/api/database" || new Headers(init.headers).has(ANONYMOUS_HEADER)) return api(path, init);
    if (init.method === "PUT") return replace(new Uint8Array(await new Response(init.body).arrayBuffer()));
    return new Response(new Uint8Array(owned.export()), {
      headers: { "content-type": "application/vnd.sqlite3" },
    });
  };
}
