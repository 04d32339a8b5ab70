import { once } from "node:events";
import { createServer, type Server } from "node:http";
import { PGlite } from "@electric-sql/pglite";
import { PGLiteSocketServer } from "@electric-sql/pglite-socket";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { engines, startTestServer, type TestServer, type TestTenant } from "../harness/index.ts";

const urlOf = (server: Server) => `http://127.0.0.1:${(server.address() as any).port}`;
const urls = { api: "", closed: "", postgres: "" };

/** Refuses as a payment API does, and repeats the caller's credential as some do. S3's path gets S3's answer. */
const api = createServer(async (request, response) => {
  await once(request.resume(), "end");
  if (request.url === "/never") return;
  const headers = { "retry-after": "7", "x-ratelimit-remaining-tokens": "9", "set-cookie": "sid=made-at-run-time" };
  if (request.url?.startsWith("/bucket/"))
    return response.writeHead(404, headers).end("<Error><Code>NoSuchKey</Code><Message>No such key</Message></Error>");
  const error = { type: "card_error", code: "card_declined", decline_code: "lost_card", message: "Declined" };
  const echo = request.headers.cookie && request.method === "POST" ? request.headers.authorization : undefined;
  response.writeHead(402, { ...headers, "content-type": "application/json" }).end(JSON.stringify({ error, echo }));
});
let postgres: PGLiteSocketServer;

beforeAll(async () => {
  const closed = createServer();
  await Promise.all([api, closed].map((server) => once(server.listen(0, "127.0.0.1"), "listening")));
  const db = await PGlite.create();
  await db.exec("create table orders (id integer primary key); insert into orders values (1)");
  postgres = new PGLiteSocketServer({ db, host: "127.0.0.1", port: 0 });
  await postgres.start();
  Object.assign(urls, { api: urlOf(api), closed: urlOf(closed), postgres: `http://${postgres.getServerConn()}` });
  closed.close();
});
afterAll(async () => {
  api.close().closeAllConnections();
  await postgres.stop();
  await postgres.db.close();
});

describe.each(engines)("real errors on %s", (engine) => {
  let server: TestServer;
  let t: TestTenant;
  beforeAll(async () => {
    server = await startTestServer({ engine });
    t = await server.createTenant();
    await t.deploy(new URL("./errors.fixture.ts", import.meta.url));
  });
  afterAll(() => server.close());

  const declined = [402, "card_declined", "7"];
  const messagesOf = async (id: string) => (await t.get(`/api/runs/${id}/logs`)).logs.map((line: any) => line.message);

  test.for<[string, unknown[], { at?: keyof typeof urls; bytes?: number }?]>([
    ["axios", [true, ...declined], { bytes: 3_000_000 }],
    ["axios, refused", ["ECONNREFUSED", "post", null], { at: "closed" }],
    ["got", ["HTTPError", ...declined]],
    ["ky", ["HTTPError", ...declined], { bytes: 600_000 }],
    ["ofetch", ["FetchError", ...declined]],
    ["superagent", declined],
    ["fetch, refused", ["TypeError", "fetch failed", "ECONNREFUSED"], { at: "closed" }],
    ["fetch, timed out", ["TimeoutError", 23]],
    ["a thrown Response", ["The response was 402 Payment Required", ...declined]],
    ["node-fetch's response on an error", [402, "card_declined"]],
    ["the AWS SDK", ["NoSuchKey", 404, "client", "7"]],
    ["OpenAI", [...declined, "9"]],
    ["Stripe", ["StripeCardError", 402, "card_declined", "lost_card", "7"]],
    ["pg", ["23505", "orders_pkey", "Key (id)=(1) already exists."], { at: "postgres" }],
    ["zod", ["ZodError", ["n"]]],
    ["another realm", ["RangeError", "from a vm", "TypeError"]],
    ["an instance of a class", ['{"status":402}', 402]],
    ["a revoked Proxy", ["Something was thrown that cannot be read, such as a revoked Proxy."]],
    ["an empty object", ["An empty Object was thrown. Throw an Error with a message."]],
  ])("the body can branch on the error of %s, and no request is stored", async ([thrower, expected, options]) => {
    const { at = "api", bytes } = options ?? {};
    const run = await t.run("caught", { thrower, url: urls[at], bytes });
    const { steps } = await t.get(`/api/runs/${run.id}/steps`);
    expect(
      steps.slice(1).map((step: any) => step.output),
      JSON.stringify(run.error),
    ).toEqual([expected, expected]);
    expect(run.error).toMatchObject({ step: "call", message: steps[0].error.message });

    const stored = await Promise.all(
      ["journal?unmasked=true", "logs"].map((path) => t.get(`/api/runs/${run.id}/${path}`)),
    );
    const text = JSON.stringify([run, stored]);
    expect(text.match(/.{0,200}made-at-run-time/)).toBeNull();
    expect(text.length).toBeLessThan(100_000);
  });

  test("an error's members, their causes and their fields show in the API and the CLI", async () => {
    const { id, error } = await t.run("wrapped");
    expect(error).toMatchObject({
      name: "AggregateError",
      errors: [
        { message: "eu is down", fields: { status: 503 }, cause: { message: "no route to eu" } },
        { message: "us is down" },
      ],
    });
    expect((await t.get(`/api/runs/${id}/steps`)).steps[0].error.errors).toEqual(error?.errors);
    const { stdout } = await t.cli(["runs", "show", id]);
    expect(stdout).toMatch(/\[0\] Error: eu is down.*status: 503.*Caused by Error: no route to eu.*us is down/s);
  });

  test("retryAfter takes a Retry-After header in seconds or as a date, and warns of anything else", async () => {
    const date = new Date(Date.now() + 3_600_000).toUTCString();
    const retry = async (header: string) => {
      const { id } = await t.trigger("throttled", header);
      const { waitingOn } = await t.reaches(id, (run) => run.waitingOn?.type === "retry");
      const [{ history }] = (await t.get(`/api/runs/${id}/steps`)).steps;
      return { id, until: waitingOn!.until!, failedAt: history[0].completedAt };
    };
    const [seconds, dated] = await Promise.all(["400", date].map(retry));
    expect(seconds!.until - seconds!.failedAt).toBe(400_000);
    expect(dated!.until).toBeGreaterThanOrEqual(Date.parse(date));
    expect(dated!.until).toBeLessThan(Date.parse(date) + 60_000);
    const { id } = await t.trigger("throttled", "soon");
    await expect.poll(() => messagesOf(id)).toContainEqual(expect.stringContaining('retryAfter is "soon"'));
  });

  test("a step whose output cannot be stored is compensated, with the output while its process has it", async () => {
    const run = await t.run("unstorable", false);
    expect(run).toMatchObject({ status: "failed", error: { name: "ValueError", step: "charge" } });
    expect(await messagesOf(run.id)).toEqual(["refunded ch_1"]);

    const { id } = await t.trigger("unstorable", true);
    await t.reaches(id, "waiting");
    await server.restart();
    await t.post(`/api/runs/${id}/cancel`);
    await t.ended(id);
    expect(await messagesOf(id)).toEqual([expect.stringContaining("compensate gets undefined"), "refunded undefined"]);
  });
});
