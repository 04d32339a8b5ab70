import { randomUUID } from "node:crypto";
import { type Api, type TestServer, type TestTenant, until } from "../harness/index.ts";
import { deployVariant, variant } from "./bundles.ts";

export interface World {
  /** The environment whose things the request is about. */
  home: TestTenant;
  operator: Api;
  /** Two stored deployments of `home`. */
  versions: string[];
  bundle: Buffer;
  /** A runner URL on which the test itself listens. */
  runnerUrl: string;
}

/** A request that succeeds for whoever may make it. */
export interface Sample {
  params?: Record<string, string>;
  query?: string;
  body?: unknown;
  /** In place of the path with its `params`. */
  url?: string;
}

export interface Row {
  /** `public` gives everybody the same answer, and `any` admits every valid credential. */
  who: "public" | "any" | "read" | "trigger" | "admin" | "operator";
  /** The ability with which a token is admitted. */
  token?: "read" | "trigger" | "signal" | "cancel";
  /** The parameter that names something of one environment, which does not exist for anyone outside it. */
  owned?: string;
  /** Of success, if not 200. */
  status?: number;
  /** By caller, where the rules above do not say it all. */
  except?: Record<string, number>;
  sample?(world: World): Sample | Promise<Sample>;
}

/** What the limited tokens are limited to. */
export const labels = { customer: "c1" };

/** Is in the inputs, names and labels of one tenant, and must never be seen by another. */
export const markOf = (home: TestTenant) => `only_${home.tenant}`;

export async function createWorld(server: TestServer, name: string, runnerUrl: string): Promise<World> {
  const home = await server.createTenant(name);
  const versions = [await deployVariant(home, `${name} 1`), await deployVariant(home, `${name} 2`)];
  await home.run("echo", markOf(home), { labels });
  return { home, versions, operator: server.operator, bundle: await variant(`"${name} 2"`), runnerUrl };
}

const name = () => randomUUID();
const body = (value: unknown) => () => ({ body: value });

const ended =
  (workflowId: string, rest: Sample = {}) =>
  async ({ home }: World): Promise<Sample> => {
    const { id } = await home.run(workflowId, markOf(home), { labels });
    return { ...rest, params: { id, name: "out" } };
  };

const waiting =
  (value?: unknown) =>
  async ({ home }: World): Promise<Sample> => {
    const { id } = await home.trigger("waits", markOf(home), { labels });
    await home.reaches(id, "waiting");
    return { params: { id }, body: value };
  };

async function token({ home }: World) {
  const { id } = await home.trigger("callback", undefined, { labels });
  const { waitingOn } = await home.reaches(id, (run) => run.waitingOn?.tokenId);
  const { output } = await home.get(`/api/runs/${id}/step?address=url`);
  return { id, tokenId: waitingOn!.tokenId!, url: output };
}

const jobBody = { action: "cancel", filter: { workflowId: ["nothing"] } };
const job = async ({ home }: World) => ({ params: { id: (await home.post("/api/jobs", jobBody)).id } });
const schedule = async ({ home }: World) => ({
  params: { id: (await until(async () => (await home.get("/api/schedules")).schedules[0])).id },
});
const version = ({ versions }: World) => ({ params: { version: versions[0]! } });
const fleetBody = ({ runnerUrl }: World) => ({ id: name(), target: { kind: "http", runners: [{ url: runnerUrl }] } });

const fleet = (value?: unknown) => async (world: World) => ({
  params: { id: (await world.operator.post("/api/fleets", fleetBody(world))).id },
  body: value,
});

const tenant =
  (value?: unknown) =>
  async ({ operator }: World) => {
    const { tenant, environment } = await operator.post("/api/tenants", { name: name() });
    return { params: { tenant, environment }, body: value };
  };

const hook = ({ home }: World) => ({
  params: { tenant: home.tenant, environment: home.environment, id: "hook", path: "below" },
});
const endpoints = ["GET", "POST", "PUT", "PATCH", "DELETE"].flatMap((method) =>
  ["", "/{path}"].map((below) => [
    `${method} /e/{tenant}/{environment}/{id}${below}`,
    { who: "trigger", owned: "id", sample: hook },
  ]),
);

const readRun: Row = { who: "read", token: "read", owned: "id", sample: ended("echo") };
const ENVIRONMENT = "/api/tenants/{tenant}/environments/{environment}";
const tokens = ["read token", "trigger token", "signal token", "cancel token", "token for other runs"];

export const table: Record<string, Row> = {
  "POST /api/runs": { who: "trigger", token: "trigger", sample: body({ workflowId: "echo" }) },
  "POST /api/runs/batch": { who: "trigger", token: "trigger", sample: body({ runs: [{ workflowId: "echo" }] }) },
  "GET /api/runs": { who: "read", token: "read" },
  "GET /api/runs/subscribe": { who: "read", token: "read" },
  "GET /api/runs/{id}": readRun,
  "GET /api/runs/{id}/steps": readRun,
  "GET /api/runs/{id}/step": { ...readRun, sample: ended("echo", { query: "?address=echo" }) },
  "GET /api/runs/{id}/logs": readRun,
  "GET /api/runs/{id}/journal": readRun,
  "GET /api/runs/{id}/subscribe": readRun,
  "GET /api/runs/{id}/streams/{name}": readRun,
  "POST /api/runs/{id}/events": { who: "trigger", token: "signal", owned: "id", sample: waiting({ eventType: "e" }) },
  "POST /api/runs/{id}/signals": { who: "trigger", token: "signal", owned: "id", sample: waiting({ name: "go" }) },
  "POST /api/runs/{id}/tokens/{tokenId}": {
    who: "trigger",
    token: "signal",
    owned: "id",
    sample: async (world) => ({ params: await token(world) }),
  },
  "POST /api/runs/{id}/cancel": { who: "trigger", token: "cancel", owned: "id", sample: waiting() },
  "POST /api/runs/{id}/retrigger": { who: "trigger", owned: "id", sample: ended("echo") },
  "POST /api/runs/{id}/resume": { who: "trigger", owned: "id", sample: ended("fails") },
  "DELETE /api/runs/{id}": { who: "admin", owned: "id", sample: ended("echo") },
  "POST /api/runs/{id}/migrate": { who: "trigger", owned: "id", sample: waiting() },
  "GET /api/runs/{id}/replay": { who: "admin", owned: "id", sample: ended("echo") },
  "POST /api/checks": {
    who: "admin",
    sample: ({ versions }) => ({ body: { workflowVersion: versions[0], limit: 1 } }),
  },

  "GET /api/views": { who: "read" },
  "POST /api/views/fetch": { who: "read", sample: body({ views: [] }) },
  "GET /api/views/socket": { who: "read", status: 400, sample: () => ({ query: "?after=0" }) },
  "GET /api/stats/counts": { who: "read", token: "read" },
  "GET /api/stats/series": { who: "read" },
  "GET /api/stats/queues": { who: "read" },
  "GET /api/stats/failures": { who: "read" },
  "GET /api/usage": { who: "admin" },
  "POST /api/jobs": { who: "admin", sample: body(jobBody) },
  "GET /api/jobs": { who: "admin" },
  "GET /api/jobs/{id}": { who: "admin", owned: "id", sample: job },
  "POST /api/jobs/{id}/cancel": { who: "admin", owned: "id", sample: job },

  "POST /api/events": { who: "trigger", sample: ({ home }) => ({ body: { eventType: markOf(home) } }) },
  "GET /api/events": { who: "read" },
  "GET /api/schedules": { who: "read" },
  "POST /api/schedules/{id}/pause": { who: "admin", sample: schedule },
  "POST /api/schedules/{id}/resume": { who: "admin", sample: schedule },
  "POST /api/schedules/{id}/fire": { who: "trigger", sample: schedule },
  ...Object.fromEntries(endpoints),

  "POST /api/deployments": { who: "admin", sample: ({ bundle }) => ({ body: bundle }) },
  "GET /api/deployments": { who: "read" },
  "GET /api/deployments/{version}": { who: "read", owned: "version", sample: version },
  "GET /api/deployments/{version}/bundle": { who: "admin", owned: "version", sample: version },
  "POST /api/deployments/{version}/promote": { who: "admin", owned: "version", sample: version },
  "POST /api/deployments/rollback": {
    who: "admin",
    async sample({ home, versions }) {
      for (const stored of versions) await home.post(`/api/deployments/${stored}/promote`);
      return {};
    },
  },
  "GET /api/workflows": { who: "read" },

  "GET /api/whoami": { who: "any" },
  "POST /api/session": { who: "any", except: Object.fromEntries(tokens.map((caller) => [caller, 403])) },
  "DELETE /api/session": { who: "public" },
  "GET /api/environment": { who: "read" },
  "PATCH /api/environment": { who: "admin", sample: body({ retention: "7d" }) },
  "POST /api/environment/signing-secret": { who: "admin" },
  "POST /api/keys": { who: "admin", sample: ({ home }) => ({ body: { role: "read", name: markOf(home) } }) },
  "GET /api/keys": { who: "admin" },
  "DELETE /api/keys/{id}": {
    who: "admin",
    owned: "id",
    sample: async ({ home }) => ({ params: { id: (await home.post("/api/keys", { role: "read" })).id } }),
  },
  "POST /api/tokens": { who: "trigger", sample: body({ can: ["read"] }) },
  "POST /api/variables": { who: "admin", sample: ({ home }) => ({ body: { variables: { [markOf(home)]: "v" } } }) },
  "GET /api/variables": { who: "admin" },
  "DELETE /api/variables/{name}": {
    who: "admin",
    owned: "name",
    async sample({ home }) {
      await home.post("/api/variables", { variables: { DOOMED: "v" } });
      return { params: { name: "DOOMED" } };
    },
  },
  "GET /api/audit": { who: "admin" },

  "POST /api/tenants": { who: "operator", sample: () => ({ body: { name: name() } }) },
  "GET /api/tenants": { who: "operator" },
  "GET /api/tenants/{tenant}": { who: "operator", sample: tenant() },
  "PATCH /api/tenants/{tenant}": { who: "operator", sample: tenant({ suspended: true }) },
  "DELETE /api/tenants/{tenant}": { who: "operator", sample: tenant() },
  "GET /api/tenants/{tenant}/usage": { who: "operator", sample: tenant() },
  "GET /api/tenants/{tenant}/environments": { who: "operator", sample: tenant() },
  "POST /api/tenants/{tenant}/environments": { who: "operator", sample: tenant({ name: "staging" }) },
  [`PATCH ${ENVIRONMENT}`]: { who: "operator", sample: tenant({ suspended: true }) },
  [`DELETE ${ENVIRONMENT}`]: { who: "operator", sample: tenant() },
  [`POST ${ENVIRONMENT}/keys`]: { who: "operator", sample: tenant({ role: "admin" }) },
  [`POST ${ENVIRONMENT}/signing-secret`]: { who: "operator", sample: tenant() },
  "POST /api/fleets": { who: "operator", sample: (world) => ({ body: fleetBody(world) }) },
  "GET /api/fleets": { who: "operator" },
  "GET /api/fleets/{id}": { who: "operator", sample: fleet() },
  "PATCH /api/fleets/{id}": { who: "operator", sample: fleet({ secret: "s".repeat(16) }) },
  "DELETE /api/fleets/{id}": { who: "operator", sample: fleet() },
  "GET /api/operator/audit": { who: "operator" },
  "GET /metrics": { who: "operator" },

  "GET /": { who: "public", status: 302 },
  "GET /health": { who: "public" },
  "GET /openapi.json": { who: "public" },
  "GET /console/{path}": { who: "public", status: 302, sample: ({ home }) => ({ url: `${home.url}/console` }) },
  "POST /t/{tenant}/{environment}/{runId}/{token}": {
    who: "public",
    async sample(world) {
      const [tenant, environment, runId, secret] = (await token(world)).url.split("/").slice(-4);
      return { params: { tenant, environment, runId, token: secret } };
    },
  },
  // No credential stands in for the signature of a URL.
  "GET /w/{ticket}": { who: "public", status: 404 },
  "GET /api/session/link": { who: "public", status: 401 },
  "GET /bundles/{tenant}/{environment}/{hash}": {
    who: "public",
    status: 401,
    async sample({ home, versions }) {
      const { hash } = await home.get(`/api/deployments/${versions[0]}`);
      return { params: { tenant: home.tenant, environment: home.environment, hash } };
    },
  },
  "GET /journals/{tenant}/{environment}": {
    who: "public",
    status: 401,
    sample: async (world) => ({ ...hook(world), query: `?run=${(await world.home.run("echo")).id}` }),
  },
};
