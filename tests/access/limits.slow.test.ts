import { request } from "node:http";
import { json } from "node:stream/consumers";
import { limits } from "@stepwell/sdk/values";
import { afterAll, beforeAll, expect, test } from "vitest";
import { type ApiAnswer, startTestServer, type TestServer, type TestTenant } from "../harness/index.ts";
import { fixture, signed, variant } from "./bundles.ts";

const MiB = 2 ** 20;

let server: TestServer;
let tenant: TestTenant;

beforeAll(async () => {
  server = await startTestServer({ launcher: [process.execPath, "--max-old-space-size=256"] });
  tenant = await server.createTenant();
  await tenant.deploy(fixture);
});
afterAll(() => server?.close());

const text = (length: number) => "a".repeat(length);
const many = (count: number) => Array.from({ length: count }, (_, i) => `n${i}`);
const record = (count: number) => Object.fromEntries(many(count).map((key) => [key, "v"]));
const nested = (depth: number) => JSON.parse(`${"[".repeat(depth)}${"]".repeat(depth)}`);
const bigint = (digits: number) => ({ input: "7".repeat(digits), inputMeta: { values: ["bigint"] } });
const post = (path: string, body: unknown, headers = {}) => tenant.request("POST", path, { body, headers });
const trigger = (fields: object) => post("/api/runs", { workflowId: "size", input: 1, ...fields });

function expectRefusal({ status, body }: Pick<ApiAnswer, "status" | "body">, actual: number | string, limit: number) {
  expect([400, 413], JSON.stringify(body).slice(0, 300)).toContain(status);
  expect(body.message).toMatch(new RegExp(`\\b${actual}\\b.*\\b${limit}\\b`));
}

async function signal(body: object) {
  return post(`/api/runs/${(await tenant.trigger("waits", 1, { delay: "1d" })).id}/signals`, body);
}

async function inOwnEnvironment(variables: object) {
  return (await server.createTenant()).request("POST", "/api/variables", { body: { variables } });
}

const cases: Array<[string, number, (size: number) => Promise<ApiAnswer>]> = [
  ["a run id", 256, (n) => trigger({ runId: text(n) })],
  ["an idempotency key", 256, (n) => trigger({ idempotencyKey: text(n) })],
  ["an Idempotency-Key header", 256, (n) => post("/api/keys", { role: "read" }, { "idempotency-key": text(n) })],
  ["a concurrency key", 256, (n) => trigger({ concurrencyKey: text(n) })],
  ["a tag", 256, (n) => trigger({ tags: [text(n)] })],
  ["a label's name", 256, (n) => trigger({ labels: { [text(n)]: "v" } })],
  ["a label's value", 256, (n) => trigger({ labels: { name: text(n) } })],
  ["an event type", 256, (n) => post("/api/events", { eventType: text(n) })],
  ["a key's name", 256, (n) => post("/api/keys", { role: "read", name: text(n) })],
  ["the number of labels", 32, (n) => trigger({ labels: record(n) })],
  ["the number of tags", 32, (n) => trigger({ tags: many(n) })],
  ["a page", 1_000, (n) => tenant.request("GET", `/api/runs?limit=${n}`)],
  ["an input's depth", 200, (n) => trigger({ input: nested(n) })],
  ["a BigInt's digits", 10_000, (n) => trigger({ workflowId: "echo", ...bigint(n) })],
  ["an event's payload", 16 * MiB, (n) => post("/api/events", { eventType: "large", payload: text(n - 2) })],
  ["a signal's payload", 16 * MiB, (n) => signal({ name: "go", payload: text(n - 2) })],
  ["a signal's name", 256, (n) => signal({ name: text(n) })],
  ["an event's id", 256, (n) => post("/api/events", { eventType: "e", id: text(n) })],
  ["a run's context", 16 * MiB, (n) => trigger({ context: { a: text(n - 8) }, delay: "1d" })],
  ["a token's life", 24 * 3_600_000, (n) => post("/api/tokens", { can: ["read"], ttl: n })],
  ["a variable", 64 * 1024, (n) => inOwnEnvironment({ LARGE: text(n) })],
  ["the number of variables", 500, (n) => inOwnEnvironment(record(n))],
  [
    "all variables together",
    256 * 1024,
    (n) =>
      inOwnEnvironment({ A: text(59_999), B: text(59_999), C: text(59_999), D: text(59_999), E: text(n - 240_001) }),
  ],
  [
    "a batch",
    1_000,
    (n) => post("/api/runs/batch", { runs: many(n).map(() => ({ workflowId: "size", delay: "1d" })) }),
  ],
];

test.each(cases)(
  "%s works at its limit of %i, and one more is refused with both numbers",
  async (_, limit, attempt) => {
    const { status, body } = await attempt(limit);
    expect(status, body.message).toBe(200);
    expectRefusal(await attempt(limit + 1), limit + 1, limit);
  },
);

test.each([
  ["a step's output", 16 * MiB],
  ["a run's output", 16 * MiB],
  ["a step's depth", 200],
  ["a step's time", 24 * 3_600_000],
  ["a step's name", 256],
  ["a sleep's name", 256],
  ["a signal's name", 256],
])("in a workflow, %s works at its limit of %i, and one more fails the run with both numbers", async (limit, size) => {
  expect(await tenant.run("meets", { limit, size }).then(({ error }) => error)).toBeNull();
  const { error } = await tenant.run("meets", { limit, size: size + 1 });
  expect(error?.message).toMatch(new RegExp(`\\b${size + 1}\\b.*\\b${size}\\b`));
});

test("a log line of 64 KiB is kept whole, and a longer one is cut and says so", async () => {
  const lineOf = async (size: number) => {
    const { id } = await tenant.run("meets", { limit: "a log line", size });
    return (await tenant.get(`/api/runs/${id}/logs`)).logs[0].message;
  };
  expect(await lineOf(65_536)).toBe(text(65_536));
  expect(await lineOf(65_537)).toMatch(/^a+… .*65537 bytes; the limit is 65536/);
});

test("a sleep has no limit, and ended runs are kept for 30 days", async () => {
  const { id } = await tenant.trigger("meets", { limit: "a sleep", size: Number.MAX_SAFE_INTEGER });
  expect(new Date((await tenant.reaches(id, "waiting")).waitingOn!.until!).getFullYear()).toBeGreaterThan(100_000);
  expect((await tenant.get("/api/environment")).retentionMs).toBe(30 * 24 * 3_600_000);
});

test("an input of 16 MiB reaches the workflow whole, and the limit counts bytes", async () => {
  const run = await tenant.run("size", text(limits.valueBytes - 2));
  expect(run.output).toBe(limits.valueBytes);
  expectRefusal(await trigger({ input: `é${text(limits.valueBytes - 3)}` }), limits.valueBytes + 1, limits.valueBytes);
});

test("a bundle of 50 MiB deploys and runs, and one byte more is refused", async () => {
  const own = await server.createTenant();
  const room = limits.bundleBytes - (await variant("/**/")).length;
  expect((await own.upload(await variant(`/*${text(room)}*/`))).body.sizeBytes).toBe(limits.bundleBytes);
  expect((await own.run("echo", 1)).output).toBe(1);
  expectRefusal(await own.upload(await variant(`/*${text(room + 1)}*/`)), limits.bundleBytes + 1, limits.bundleBytes);
});

/** Sends `pieces` pieces and never ends the body, so only an early refusal can answer. */
function sendUnfinished(path: string, headers: object, pieces: number): Promise<Pick<ApiAnswer, "status" | "body">> {
  return new Promise((resolve, reject) => {
    const options = { method: "POST", headers: { authorization: `Bearer ${tenant.key}`, ...headers } };
    const outgoing = request(tenant.url + path, options, async (response) => {
      resolve({ status: response.statusCode!, body: await json(response) });
      outgoing.destroy();
    });
    outgoing.on("error", reject).flushHeaders();
    const piece = Buffer.alloc(MiB, " ");
    for (let i = 0; i < pieces; i++) outgoing.write(piece);
  });
}

test.each([
  ["/api/keys", MiB],
  ["/api/runs", 33 * MiB],
  ["/api/deployments", 50 * MiB],
])("%s refuses a long body before it has all come, whether or not it declares its length", async (path, limit) => {
  const headers = signed(tenant.signingSecret, path, "");
  expectRefusal(await sendUnfinished(path, { ...headers, "content-length": 5e9 }, 0), 5e9, limit);
  expectRefusal(await sendUnfinished(path, headers, limit / MiB + 1), "\\d{7,}", limit);
});

test("a body in chunks, with no length, is read whole", async () => {
  const body = ReadableStream.from(
    ['{"workflowId":"ec', 'ho","input":"\xc3', '\xa9"}'].map((s) => Buffer.from(s, "latin1")),
  );
  const init = { method: "POST", body, duplex: "half", headers: { authorization: `Bearer ${tenant.key}` } };
  expect((await (await fetch(`${tenant.url}/api/runs`, init as RequestInit)).json()).input).toBe("é");
});

test("millions of items, or a million levels, are refused within the memory cap", async () => {
  const zeros = `[${"0,".repeat(4_999_999)}0]`;
  expectRefusal(await post("/api/runs", `{"workflowId":"echo","tags":${zeros}}`), 5_000_000, 32);
  expectRefusal(await post("/api/runs/batch", `{"runs":${zeros}}`), 5_000_000, 1_000);
  expectRefusal(
    await post("/api/runs", `{"workflowId":"echo","input":[${"{},".repeat(1e7)}0]}`),
    10_000_002,
    2_000_000,
  );
  const deep = await post("/api/runs", `{"workflowId":"echo","input":${"[".repeat(1e6)}${"]".repeat(1e6)}}`);
  expectRefusal(deep, "\\d+", 200);
  expect((await tenant.run("echo", "alive")).output).toBe("alive");
});

test("a value that costs far more to store than to send is refused before the work is done", async () => {
  expectRefusal(await trigger(bigint(16_000_000)), 16_000_000, 10_000);
  // Each -0 needs an entry in the value's meta, under its whole path.
  const zeros = `[${"-0,".repeat(100_000)}0]`;
  for (const input of [`{"${text(MiB)}":${zeros}}`, `${"[".repeat(190)}${zeros}${"]".repeat(190)}`]) {
    expectRefusal(await post("/api/runs", `{"workflowId":"echo","input":${input}}`), "\\d{8}", limits.valueBytes);
  }
  for (const path of [text(16 * MiB), ".".repeat(16 * MiB)]) {
    const { status, body } = await trigger({ input: {}, inputMeta: { values: { [path]: ["Date"] } } });
    expect([status, body.error]).toEqual([400, "invalid_value"]);
  }
});

test("a small batch that repeats a large run a thousand times stays within the memory cap", async () => {
  const { id } = await tenant.trigger("size", text(8 * MiB), { delay: "1d" });
  const { runs } = await tenant.post("/api/runs/batch", { runs: Array(1_000).fill({ workflowId: "size", runId: id }) });
  expect(runs.map(({ id, omitted }) => [id, omitted])).toEqual(Array(1_000).fill([id, ["input"]]));
});
