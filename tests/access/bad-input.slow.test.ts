import { errorStatus } from "@stepwell/sdk/wire";
import * as fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { type Ledger, startLedger, startTestServer, type TestServer } from "../harness/index.ts";
import { fixture, signed } from "./bundles.ts";
import { operationsOf, send } from "./openapi.ts";
import { createWorld, table, type World } from "./permission-table.ts";

// For a longer search: SEED=2 REQUESTS=500 npx vitest run tests/access/bad-input
const SEED = Number(process.env.SEED ?? 1);
const REQUESTS_PER_ROUTE = Number(process.env.REQUESTS ?? 20);

let server: TestServer;
let world: World;
let notARunner: Ledger;
let operations: Map<string, any>;
let signingSecret: string;
/** By field, values that get a request past the first checks. */
let plausible: Record<string, unknown[]>;

beforeAll(async () => {
  [server, notARunner] = await Promise.all([startTestServer(), startLedger()]);
  operations = await operationsOf(server.url);
  world = await createWorld(server, "fuzzed", notARunner.url);
  signingSecret = world.home.signingSecret;
});

/** Fresh things for one route to act on, as an earlier route may have deleted or ended its own. */
async function plausibleFor(route: string): Promise<Record<string, unknown[]>> {
  const { params = {} } = (await table[route]!.sample?.(world)) ?? {};
  return {
    workflowId: ["echo", "typed", "fails"],
    workflowVersion: world.versions,
    version: world.versions,
    address: ["echo"],
    resumeFromStep: ["fail"],
    fleet: ["shared"],
    url: [notARunner.url],
    ...Object.fromEntries(["ttl", "overlap", "delay", "retention"].map((field) => [field, ["1h", "1000y"]])),
    ...Object.fromEntries(Object.entries(params).map(([name, value]) => [name, [value]])),
  };
}

afterAll(async () => {
  notARunner?.close();
  await server?.close();
});

const awkwardText = fc.oneof(
  fc.constantFrom("", " ", "a", "0", "-1", "1e400", "NaN", "null", "true", "%", "_", "'; --", '"', "\\", "a/b", "#2"),
  fc.constantFrom("__proto__", "constructor", "toString", "\0", "\ud800", "\r\n", "\ufeff", "🙂", "x".repeat(257)),
  fc.string({ unit: "binary", maxLength: 8 }),
);
const awkwardNumber = fc.constantFrom(0, -1, 1, 0.5, 1e-320, 2 ** 31, 2 ** 53 - 1, -(2 ** 53 - 1), 1e21, 1.7e308);
const anything = fc.oneof(
  awkwardText,
  awkwardNumber,
  fc.constantFrom(null, true, false, [], {}, [[]], [null], { values: { a: ["Date"] } }, { values: ["map"] }),
  fc.constantFrom({ referentialEqualities: { a: ["__proto__.x"] } }, { values: { "constructor.prototype": ["set"] } }),
  fc.array(fc.tuple(awkwardText, fc.oneof(awkwardText, awkwardNumber)), { maxLength: 3 }).map(Object.fromEntries),
  fc.jsonValue({ maxDepth: 3 }),
);

/** Mostly what the schema allows, so that the handler is reached, and now and then anything at all. */
function nearly(schema: any, field = ""): fc.Arbitrary<unknown> {
  return fc.oneof({ arbitrary: fitting(schema, field), weight: 12 }, { arbitrary: anything, weight: 1 });
}

function fitting(schema: any, field: string): fc.Arbitrary<unknown> {
  const known = plausible[field];
  if (known && schema.type !== "array") {
    return fc.oneof({ arbitrary: fc.constantFrom(...known), weight: 5 }, { arbitrary: awkwardText, weight: 1 });
  }
  const options = schema.anyOf ?? schema.oneOf;
  if (options) return fc.oneof(...options.map((option) => fitting(option, field)));
  if (schema.enum || schema.const) return fc.constantFrom(...(schema.enum ?? [schema.const]));
  if (schema.type === "string") return fc.oneof(awkwardText, fc.stringMatching(/^[a-z]{16}$/));
  if (schema.type === "number" || schema.type === "integer") return fc.oneof(awkwardNumber, fc.nat(100));
  if (schema.type === "boolean") return fc.boolean();
  if (schema.type === "array") return fc.array(nearly(schema.items, field), { maxLength: 3 });
  if (!schema.properties) return anything;
  const fields = Object.entries(schema.properties).map(([name, property]) => {
    const value = nearly(property, name);
    const absent = { arbitrary: fc.constant(undefined), weight: 3 };
    return [name, schema.required?.includes(name) ? value : fc.oneof(absent, value)];
  });
  return fc.record(Object.fromEntries(fields));
}

function requestsFor(operation: any) {
  const inPlace = (place: string) => operation.parameters.filter((parameter) => parameter.in === place);
  const text = (value: unknown) => encodeURIComponent((JSON.stringify(value) ?? "").replace(/^"|"$/g, ""));
  const encoded = (value: unknown) =>
    typeof value === "string" ? encodeURIComponent(value.toWellFormed()) : text(value);
  const raw = fc.constantFrom("%", "%ff", "%ed%a0%80", "%2f", "%00");
  const part = ({ name, schema }) => fc.oneof({ arbitrary: nearly(schema, name).map(encoded), weight: 12 }, raw);
  // A valid `wait` rightly holds the answer.
  const query = inPlace("query").filter(({ name }) => name !== "wait");
  const pairs = [
    ...query.map((parameter) => part(parameter).map((value) => `${parameter.name}=${value}`)),
    fc.tuple(awkwardText, awkwardText).map(([key, value]) => `label.${encoded(key)}=${encoded(value)}`),
  ];
  const json = nearly(operation.requestBody?.content["application/json"]?.schema ?? {}).map((v) => JSON.stringify(v));
  const body = fc.oneof(
    { arbitrary: json, weight: 12 },
    json.map((whole) => whole.slice(0, -1)),
    fc.uint8Array({ maxLength: 16 }),
  );
  return fc.record({
    params: fc.record(Object.fromEntries(inPlace("path").map((parameter) => [parameter.name, part(parameter)]))),
    query: query.length > 0 ? fc.array(fc.oneof(...pairs), { maxLength: 3 }) : fc.constant([]),
    body: operation.requestBody ? body : fc.constant(undefined),
    headers: fc.dictionary(
      fc.constantFrom("idempotency-key", "last-event-id"),
      fc.oneof(fc.uuid(), fc.constantFrom("", "-1", "1e99", "__proto__", "é", "9".repeat(257))),
      { maxKeys: 1 },
    ),
  });
}

test.each(Object.keys(table))("%s meets bad input with a clear 4xx, never a 5xx or a hang", async (route) => {
  const operation = operations.get(route);
  const [method, template] = route.split(" ");
  const isSigned = operation.parameters.some(({ name }) => name === "stepwell-signature");
  const key = table[route]!.who === "operator" ? server.operatorKey : world.home.key;
  plausible = await plausibleFor(route);
  const property = fc.asyncProperty(requestsFor(operation), async ({ params, query, body, headers }: any) => {
    const url = new URL(server.url + template!.replace(/\{(\w+)\}/g, (_, name) => params[name]));
    url.search = query.join("&");
    const signature = isSigned ? signed(signingSecret, url.pathname + url.search, body) : {};
    const init = { method, body, headers: { authorization: `Bearer ${key}`, ...headers, ...signature } };
    const { status, text, json } = await send(url.href, init);
    if (isSigned && json?.signingSecret) signingSecret = json.signingSecret;
    expect(status, `${text} ${server.logs.findLast((line) => line.includes('"error"'))}`).toBeLessThan(500);
    if (status >= 400) expect([errorStatus[json.error], json.message.length < 4_000]).toEqual([status, true]);
  });
  // Each upload starts a process.
  const hasInput = operation.requestBody || operation.parameters.length > 0;
  const numRuns = route === "POST /api/deployments" ? 6 : hasInput ? REQUESTS_PER_ROUTE : 5;
  await fc.assert(property, { seed: SEED, numRuns, endOnFailure: true });
});

test.each(["__proto__", "constructor"])("%s is just text as an id, a name, a label and a variable", async (word) => {
  const own = await server.createTenant();
  await own.deploy(fixture);
  const record = JSON.parse(`{ "${word}": "text" }`);
  const run = await own.run("echo", record, { runId: word, idempotencyKey: word, tags: [word], labels: record });
  expect(JSON.stringify([run.id, run.output, run.labels])).toBe(JSON.stringify([word, record, record]));
  expect((await own.request("POST", "/api/runs", { body: { workflowId: word } })).body.error).toBe("unknown_workflow");

  const other = await own.run("echo");
  const { token } = await own.post("/api/tokens", { can: ["read"], labels: record });
  const headers = { authorization: `Bearer ${token}` };
  expect((await own.request("GET", `/api/runs/${word}`, { headers })).status).toBe(200);
  expect((await own.request("GET", `/api/runs/${other.id}`, { headers })).status).toBe(404);

  expect((await own.post("/api/variables", { variables: record })).variables).toMatchObject([{ name: word }]);
  expect((await own.run("echo", 1)).status).toBe("completed");
});

test("an unknown workflow, bad input and malformed JSON each name their cause", async () => {
  const own = await server.createTenant();
  const refusal = async (body: unknown) => {
    const answer = await own.request("POST", "/api/runs", { body });
    return `${answer.status} ${answer.body.error}: ${answer.body.message}`;
  };
  expect(await refusal({ workflowId: "echo" })).toMatch(/^404 unknown_workflow: .*stepwell deploy/);
  await own.deploy(fixture);
  expect(await refusal({ workflowId: "ecko" })).toMatch(/^404 unknown_workflow: .*"ecko".* It has .*echo/);
  expect(await refusal({ workflowId: "typed", input: { order: { quantity: 0 } } })).toMatch(/^400 .*order\.quantity/);
  expect(await refusal('{"workflowId": "echo",}')).toMatch(/^400 invalid_json: .*position 22/);
  expect(await refusal({})).toMatch(/^400 invalid_request: .*workflowId: It is required/);
});
