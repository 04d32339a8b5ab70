import type { DurableObjectState, DurableObjectStorage } from "@cloudflare/workers-types";
import {
  type ControlPlane,
  createControlPlane,
  migrate,
  type SqlDriver,
  type SqlRows,
  type SqlStatement,
} from "@stepwell/control-plane";
import { createEngine, type IndexUpdate } from "@stepwell/orchestrator";
import { createCaller } from "@stepwell/orchestrator/hosts/durable-object";
import type { Credentials } from "@stepwell/sdk/api";
import { Refusal, randomHex, secretsEqual, sha256Hex, signatureHeaders } from "@stepwell/sdk/wire";
import { describeBundle } from "@stepwell/step-runner/executor";
import { getStub, log, respondOrUnavailable, type Stub, upgradeToWebSocket } from "../cloudflare/workers-runtime.ts";
import { requireNamespace, requireVariable } from "./bindings.ts";

const TENANT = "default";
const MAINTAIN_EVERY_MS = 60_000;

/** The HTTP method of an index update. The Worker forwards no outside request with it, so only an actor can use it. */
export const INDEX_METHOD = "REPORT";

/** The control plane of a Worker with one tenant: the API, the index and the database, in one Durable Object. */
export class Hub {
  readonly #storage: DurableObjectStorage;
  readonly #env: object;
  readonly #workflows: object;
  #opened: Promise<ControlPlane> | undefined;
  #deployed: Promise<Credentials> | undefined;

  constructor(state: DurableObjectState, env: object, workflows: object) {
    this.#storage = state.storage;
    this.#env = env;
    this.#workflows = workflows;
  }

  fetch(request: Request): Promise<Response> {
    return respondOrUnavailable(async () => {
      const controlPlane = await this.#controlPlane();
      if (request.method === INDEX_METHOD)
        return controlPlane.index(await request.json()).then(() => new Response(null));
      const { key } = await this.#credentials();
      const headers = new Headers(request.headers);
      const workerKey = `Bearer ${requireVariable(this.#env, "STEPWELL_KEY", 16)}`;
      if (secretsEqual(workerKey, headers.get("authorization") ?? "")) headers.set("authorization", `Bearer ${key}`);
      return controlPlane.fetch(new Request(request, { headers }));
    });
  }

  async alarm(): Promise<void> {
    await this.#storage.setAlarm(Date.now() + MAINTAIN_EVERY_MS);
    // This deploys the Worker's workflows, so that new schedules take effect even if no request comes.
    await this.#credentials();
    await (await this.#controlPlane()).maintain();
  }

  #controlPlane(): Promise<ControlPlane> {
    this.#opened ??= this.#open().catch((error: unknown) => {
      this.#opened = undefined;
      throw error;
    });
    return this.#opened;
  }

  #credentials(): Promise<Credentials> {
    this.#deployed ??= this.#deploy().catch((error: unknown) => {
      this.#deployed = undefined;
      throw error;
    });
    return this.#deployed;
  }

  async #open(): Promise<ControlPlane> {
    const publicUrl = publicUrlOf(this.#env);
    const sql = objectDatabase(this.#storage);
    await migrate(sql);
    const masterSecret = this.#storage.kv.get<string>("secret") ?? randomHex(32);
    this.#storage.kv.put("secret", masterSecret);
    if ((await this.#storage.getAlarm()) === null) await this.#storage.setAlarm(Date.now() + MAINTAIN_EVERY_MS);
    return createControlPlane({
      sql,
      log,
      masterSecret,
      engine: createEngine(createCaller(requireNamespace(this.#env, "STEPWELL_ACTORS"))),
      // The code is in the Worker, so there is no bundle to keep. Nor is there an operator: nobody knows this key.
      blobs: { async put() {}, get: async () => undefined, async delete() {} },
      operatorKeyHash: sha256Hex(randomHex(32)),
      publicUrl: () => publicUrl,
      runnerHealth: async () => [],
      acceptSocket: (_request, opened) => upgradeToWebSocket(opened),
    });
  }

  /** Deploys the Worker's own workflows as any client would. Their manifest stands in for a bundle. */
  async #deploy(): Promise<Credentials> {
    const controlPlane = await this.#controlPlane();
    const credentials = await controlPlane.provision(TENANT);
    // `stepwell build` has not checked these workflows, so their warnings are shown here.
    const { warnings = [], ...manifest } = describeBundle(this.#workflows);
    for (const warning of warnings) console.warn(`Stepwell: ${warning}`);
    const body = `export default ${JSON.stringify(manifest)};`;
    const signed = { method: "POST", path: "/api/deployments", bodySha256: sha256Hex(body) };
    if (this.#storage.kv.get("deployed") === signed.bodySha256) return credentials;
    const headers = {
      ...signatureHeaders(credentials.signingSecret, signed),
      authorization: `Bearer ${credentials.key}`,
    };
    const response = await controlPlane.fetch(
      new Request(`http://hub${signed.path}`, { method: "POST", headers, body }),
    );
    const { message }: { message?: string } = await response.json();
    if (!response.ok) throw new Refusal("unavailable", `The Worker's workflows could not be deployed. ${message}`);
    this.#storage.kv.put("deployed", signed.bodySha256);
    return credentials;
  }
}

export function hubOf(env: object): Stub {
  return getStub(requireNamespace(env, "STEPWELL_HUB"), "hub");
}

export function publicUrlOf(env: object): string {
  return requireVariable(env, "STEPWELL_PUBLIC_URL").replace(/\/+$/, "");
}

export async function sendToHub(env: object, update: IndexUpdate): Promise<void> {
  const response = await hubOf(env).fetch("http://hub/", { method: INDEX_METHOD, body: JSON.stringify(update) });
  if (!response.ok) throw new Error(await response.text());
}

/** The control plane's database in a Durable Object's own SQLite. */
function objectDatabase(storage: DurableObjectStorage): SqlDriver {
  const run = ({ sql, args }: SqlStatement): SqlRows => [...storage.sql.exec(sql, ...args).raw()];
  return {
    execute: async (statement) => run(statement),
    batch: async (statements) => storage.transactionSync(() => statements.map(run)),
  };
}
