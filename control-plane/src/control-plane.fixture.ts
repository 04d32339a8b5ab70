import { createClient } from "@libsql/client";
import { DEFAULT_RETRY, Refusal, sha256Hex, signatureHeaders } from "@stepwell/sdk/wire";
import { onTestFinished, vi } from "vitest";
import { type ControlPlaneOptions, createControlPlane, libsqlDriver, migrate } from "./index.ts";

export const OPERATOR_KEY = "the operator's key";
const ORIGIN = "http://stepwell.test";

/**
 * A control plane in this process, on a real database, for what needs control of the clock, the database or the
 * engine's failures. A "bundle" here is its workflow ids, and `#` starts a comment.
 */
export async function startControlPlane(overrides: Partial<ControlPlaneOptions> = {}) {
  const client = createClient({ url: ":memory:" });
  const driver = libsqlDriver(client);
  await migrate(driver);
  const database = { down: false, queries: 0 };
  const watched =
    (call) =>
    async (...args) => {
      database.queries++;
      if (database.down) throw new Error("connection refused");
      return call(...args);
    };
  const blobs = new Map<string, Uint8Array<ArrayBuffer>>();
  const logs: any[] = [];
  const engine = {
    describe: vi.fn(async (scope, version) => {
      const { workload } = await controlPlane.directory.assignment(scope, version);
      const [ids] = (await (await controlPlane.fetch(new Request(workload.bundle!.url))).text()).split("#");
      if (ids === "throws") throw new Refusal("invalid_bundle", "It throws on import.");
      const rest = { exportNames: [], inputOptional: true, retry: DEFAULT_RETRY, policy: {}, schedules: [], on: [] };
      return { format: 1, workflows: ids!.split(",").map((id) => ({ id, ...rest })) };
    }),
    activate: vi.fn(async (_scope, _activation) => {}),
    purge: vi.fn(async () => {}),
    announce: vi.fn(async () => {}),
    trigger: vi.fn(async (_scope, request) => ({ id: "run", workflowVersion: request.version, created: true })),
  };
  const options: ControlPlaneOptions = {
    sql: { execute: watched(driver.execute), batch: watched(driver.batch) },
    engine: engine as any,
    blobs: {
      put: async (key, bytes) => void blobs.set(key, bytes),
      get: async (key) => blobs.get(key),
      delete: async (key) => void blobs.delete(key),
    },
    masterSecret: "m".repeat(32),
    operatorKeyHash: sha256Hex(OPERATOR_KEY),
    publicUrl: () => ORIGIN,
    log: (level, message, fields) => logs.push({ level, message, ...fields }),
    runnerHealth: async () => [],
    ...overrides,
  };
  const controlPlane = createControlPlane(options);
  onTestFinished(async () => {
    await controlPlane.close();
    client.close();
  });
  const call = callerOf(controlPlane);

  return {
    controlPlane,
    options,
    client,
    database,
    blobs,
    logs,
    engine,
    call,
    operator: (request: string, body?: unknown, headers?: object) => call(OPERATOR_KEY, request, body, headers),
    tenant: async (name = "acme") => (await call(OPERATOR_KEY, "POST /api/tenants", { name })).body,
    deploy: ({ key, signingSecret }, bundle: string, query = "") => {
      const path = `/api/deployments${query}`;
      const headers = signatureHeaders(signingSecret, { method: "POST", path, bodySha256: sha256Hex(bundle) });
      return call(key, `POST ${path}`, bundle, headers);
    },
    /** Another process on the same database. */
    sibling(changes: Partial<ControlPlaneOptions> = {}) {
      const other = createControlPlane({ ...options, ...changes });
      onTestFinished(other.close);
      return { controlPlane: other, call: callerOf(other) };
    },
  };
}

function callerOf(controlPlane) {
  return async (key: string | undefined, request: string, body?: unknown, headers: object = {}) => {
    const [method, path] = request.split(" ");
    const response: Response = await controlPlane.fetch(
      new Request(new URL(path!, ORIGIN), {
        method,
        headers: { ...(key && { authorization: `Bearer ${key}` }), ...headers },
        body: typeof body === "string" || body instanceof Uint8Array ? (body as BodyInit) : JSON.stringify(body),
      }),
    );
    const json = response.headers.get("content-type") === "application/json";
    return {
      status: response.status,
      headers: response.headers,
      body: await (json ? response.json() : response.text()),
    };
  };
}

/** Stops `Date` for this test, and gives a function that moves it on. */
export function stopClock() {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  return (ms: number) => vi.setSystemTime(Date.now() + ms);
}
