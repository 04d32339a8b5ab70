import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import * as z from "zod";
import { type Ledger, startLedger, startTestServer, type TestServer, type TestTenant } from "../harness/index.ts";
import { signed } from "./bundles.ts";
import { fillPath, operationsOf, send } from "./openapi.ts";
import { createWorld, labels, markOf, type Row, type Sample, table, type World } from "./permission-table.ts";

interface Caller {
  name: string;
  credential?: string;
  /** Absent for a credential that is no good. */
  is?: "read" | "trigger" | "admin" | "operator" | "token";
  can?: string[];
  /** The owner's runs and other things must not exist for it. */
  outsider?: true;
  world: World;
}

let server: TestServer;
let notARunner: Ledger;
let owner: World;
let callers: Caller[];
let operations: Map<string, any>;
const secrets = new Map<TestTenant, string>();

beforeAll(async () => {
  [server, notARunner] = await Promise.all([startTestServer(), startLedger()]);
  operations = await operationsOf(server.url);
  owner = await createWorld(server, "owner", notARunner.url);
  const stranger = await createWorld(server, "stranger", notARunner.url);
  const { home } = owner;
  const abilities = ["read", "trigger", "signal", "cancel"];
  const key = async (role) => (await home.post("/api/keys", { role })).key;
  const token = async (grant) => (await home.post("/api/tokens", { can: abilities, ...grant })).token;
  const revoked = await home.post("/api/keys", { role: "admin" });
  await home.call("DELETE", `/api/keys/${revoked.id}`);
  const all: Array<Omit<Caller, "world"> & { world?: World }> = [
    { name: "no credential" },
    { name: "expired token", credential: await token({ ttl: 0 }) },
    { name: "revoked key", credential: revoked.key },
    { name: "another tenant's key", credential: stranger.home.key, is: "admin", outsider: true, world: stranger },
    {
      name: "token for other runs",
      credential: await token({ labels: { customer: "c2" } }),
      is: "token",
      can: abilities,
      outsider: true,
    },
    { name: "operator key", credential: server.operatorKey, is: "operator" },
  ];
  for (const can of abilities) {
    all.push({ name: `${can} token`, credential: await token({ can: [can], labels }), is: "token", can: [can] });
  }
  for (const is of ["read", "trigger", "admin"] as const)
    all.push({ name: `${is} key`, credential: await key(is), is });
  callers = all.map((caller) => ({ world: owner, ...caller }));
});

afterAll(async () => {
  notARunner?.close();
  await server?.close();
});

function expectedStatus(row: Row, { name, is, can, outsider }: Caller): number {
  if (row.except?.[name]) return row.except[name];
  if (row.who === "public") return row.status ?? 200;
  if (!is) return 401;
  const admitted = {
    any: ["read", "trigger", "admin", "operator", "token"],
    read: ["read", "trigger", "admin"],
    trigger: ["trigger", "admin"],
    admin: ["admin"],
    operator: ["operator"],
  }[row.who];
  if (!admitted.includes(is) && !(row.token && can?.includes(row.token))) return 403;
  return row.owned && outsider ? 404 : (row.status ?? 200);
}

async function ask(route: string, { credential, world }: Caller, sample: Sample, extraHeaders = {}) {
  const [method, template] = route.split(" ");
  const path = fillPath(template!, sample.params ?? {}) + (sample.query ?? "");
  const body: any = sample.body instanceof Uint8Array ? sample.body : JSON.stringify(sample.body);
  const isSigned = operations.get(route).parameters.some(({ name }) => name === "stepwell-signature");
  const headers = {
    ...(credential && { authorization: `Bearer ${credential}` }),
    ...(isSigned && signed(secrets.get(world.home) ?? world.home.signingSecret, path, body ?? "")),
    ...extraHeaders,
  };
  const answer = await send(sample.url ?? server.url + path, { method, headers, body });
  if (isSigned && answer.json?.signingSecret) secrets.set(world.home, answer.json.signingSecret);
  return answer;
}

test("the table and the manual have every route of the OpenAPI document", () => {
  expect(Object.keys(table).sort()).toEqual([...operations.keys()].sort());
  const manual = readFileSync(new URL("../../docs/http-api.md", import.meta.url), "utf8");
  const documented = (route: string) => [route, route.split(" ")[1]].some((text) => manual.includes(`\`${text}\``));
  expect([...operations.keys()].filter((route) => !documented(route))).toEqual([]);
  expect(new Set([...operations.values()].map(({ operationId }) => operationId)).size).toBe(operations.size);
});

test.each(Object.entries(table))("%s answers each credential as the table says", async (route, row) => {
  const sampleFor = async (world: World) => (await row.sample?.(world)) ?? {};
  const schema = operations.get(route).responses[200].content["application/json"]?.schema;
  const untouched = await sampleFor(owner);
  for (const caller of callers) {
    const expected = expectedStatus(row, caller);
    const reuse = expected !== 200 || (route.startsWith("GET") && caller.world === owner);
    const answer = await ask(route, caller, reuse ? untouched : await sampleFor(caller.world));
    expect(answer.status, `${caller.name}: ${answer.text.slice(0, 300)}`).toBe(expected);
    if (caller.outsider) expect(answer.text, caller.name).not.toContain(markOf(owner.home));
    if (expected === 200 && schema) z.fromJSONSchema(schema).parse(answer.json);
    if (expected === 404 && row.owned) {
      const id = untouched.params![row.owned]!;
      const never = await ask(route, caller, { ...untouched, params: { ...untouched.params, [row.owned]: "n0ne" } });
      expect(answer.text.replaceAll(id, "n0ne"), caller.name).toBe(never.text);
    }
  }
});

const posts = Object.entries(table).filter(([route]) => route.startsWith("POST"));

test.each(posts)("%s has no further effect when repeated with its Idempotency-Key", async (route, row) => {
  const caller = callers.find(({ name }) => name === (row.who === "operator" ? "operator key" : "admin key"))!;
  const sample = (await row.sample?.(owner)) ?? {};
  const once = async () => {
    const { status, json } = await ask(route, caller, sample, { "idempotency-key": route });
    const { id, key, token, signingSecret, secret, version, runs } = json ?? {};
    const [lastAct] = (await server.operator.get("/api/operator/audit?limit=20")).entries.filter(
      ({ actor }) => actor !== "system",
    );
    return { status, id, key, token, signingSecret, secret, version, runs: runs?.map((run) => run.id), lastAct };
  };
  const first = await once();
  expect(first.status).toBe(200);
  expect(await once()).toEqual(first);
});
