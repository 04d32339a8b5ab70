import { types } from "node:util";
import { runInNewContext } from "node:vm";
import { GetObjectCommand, S3Client } from "@aws-sdk/client-s3";
import { RetryableError, workflow } from "@stepwell/sdk";
import axios from "axios";
import got from "got";
import ky from "ky";
import nodeFetch from "node-fetch";
import { ofetch } from "ofetch";
import OpenAI from "openai";
import pg from "pg";
import Stripe from "stripe";
import superagent from "superagent";
import * as z from "zod";

interface Call {
  thrower: keyof typeof throwers;
  url: string;
  bytes?: number;
}

// Joined at run time, so that finding one anywhere but in the bundle means that a request was stored.
const token = ["made", "at", "run", "time"].join("-");
const headers = { authorization: `Bearer ${token}`, cookie: `sid=${token}-cookie`, "x-trace": `${token}-trace` };
const payload = ({ bytes = 1 }: Call) => ({ text: "x".repeat(bytes), client_secret: token });
const keyed = ({ url }: Call) => `${url}/pay?api_key=${token}-query`;

class Declined {
  status = 402;
}

/** Each makes a library throw, and reads the error as that library's users do. */
const throwers = {
  axios: [
    (call: Call) => axios.post(keyed(call), payload(call), { proxy: false, headers }),
    (e: any) => [
      axios.isAxiosError(e),
      e.response.status,
      e.response.data.error.code,
      e.response.headers["retry-after"],
    ],
  ],
  "axios, refused": [
    (call: Call) => axios.post(call.url, payload(call), { proxy: false, headers }),
    (e: any) => [e.code, e.config.method, e.response],
  ],
  got: [
    (call: Call) => got.post(keyed(call), { json: payload(call), headers, responseType: "json", retry: { limit: 0 } }),
    (e: any) => [e.name, e.response.statusCode, e.response.body.error.code, e.response.headers["retry-after"]],
  ],
  ky: [
    (call: Call) => ky.post(keyed(call), { json: payload(call), headers, retry: 0 }),
    (e: any) => [e.name, e.response.status, e.data.error.code, e.response.headers.get("Retry-After")],
  ],
  ofetch: [
    (call: Call) => ofetch(keyed(call), { method: "POST", body: payload(call), headers, retry: 0 }),
    (e: any) => [e.name, e.status, e.data.error.code, e.response.headers.get("retry-after")],
  ],
  superagent: [
    (call: Call) => superagent.post(keyed(call)).set(headers).send(payload(call)),
    (e: any) => [e.status, e.response.body.error.code, e.response.headers["retry-after"]],
  ],
  "fetch, refused": [(call: Call) => fetch(call.url, { headers }), (e: any) => [e.name, e.message, e.cause.code]],
  "fetch, timed out": [
    (call: Call) => fetch(`${call.url}/never`, { headers, signal: AbortSignal.timeout(20) }),
    (e: any) => [e.name, e.code],
  ],
  "a thrown Response": [
    async (call: Call) => Promise.reject(await fetch(keyed(call), { headers })),
    async (e: any) => [e.message, e.status, (await e.json()).error.code, e.headers.get("retry-after")],
  ],
  "node-fetch's response on an error": [
    async (call: Call) => {
      throw Object.assign(new Error("Not ok"), { response: await nodeFetch(keyed(call), { headers }) });
    },
    async (e: any) => [e.response.status, (await e.response.json()).error.code],
  ],
  "the AWS SDK": [
    ({ url }: Call) => {
      const credentials = { accessKeyId: "AKID", secretAccessKey: token, sessionToken: token };
      const s3 = new S3Client({ endpoint: url, region: "eu-west-1", forcePathStyle: true, credentials });
      return s3.send(new GetObjectCommand({ Bucket: "bucket", Key: "missing" }));
    },
    (e: any) => [e.name, e.$metadata.httpStatusCode, e.$fault, e.$response.headers["retry-after"]],
  ],
  OpenAI: [
    (call: Call) =>
      new OpenAI({ apiKey: token, baseURL: call.url, maxRetries: 0 }).responses.create({ input: payload(call).text }),
    (e: any) => [e.status, e.code, e.headers.get("retry-after"), e.headers.get("x-ratelimit-remaining-tokens")],
  ],
  Stripe: [
    ({ url }: Call) =>
      new Stripe(token, { host: "127.0.0.1", port: new URL(url).port, protocol: "http" }).charges.create({ amount: 1 }),
    (e: any) => [e.type, e.statusCode, e.code, e.decline_code, e.headers["retry-after"]],
  ],
  pg: [
    async ({ url }: Call) => {
      const client = new pg.Client({
        host: "127.0.0.1",
        port: Number(new URL(url).port),
        password: token,
        user: "app",
      });
      await client.connect();
      try {
        await client.query("insert into orders values (1)");
      } catch (error) {
        // A pool does this to the error of an idle client.
        throw Object.assign(error as Error, { client });
      } finally {
        await client.end();
      }
    },
    (e: any) => [e.code, e.constraint, e.detail],
  ],
  zod: [() => z.object({ n: z.number() }).parse({}), (e: any) => [e.name, e.issues[0].path]],
  "another realm": [
    () => runInNewContext(`throw new RangeError("from a vm", { cause: new TypeError("inner") })`),
    (e: any) => [e.name, e.message, e.cause.name],
  ],
  "an instance of a class": [() => Promise.reject(new Declined()), (e: any) => [e.message, e.status]],
  "a revoked Proxy": [
    () => {
      const { proxy, revoke } = Proxy.revocable({}, {});
      revoke();
      throw proxy;
    },
    (e: any) => [e.message],
  ],
  "an empty object": [() => Promise.reject({}), (e: any) => [e.message]],
} as const;

const retry = { maxAttempts: 1 };

/** Reads the error live, and again after a replay. Then it logs the error in each way, and fails with it. */
export const caught = workflow({
  id: "caught",
  retry,
  async run(call: Call, ctx) {
    const [fail, read] = throwers[call.thrower];
    const error = await ctx
      .step("call", async () => {
        try {
          await fail(call);
        } catch (thrown) {
          if (types.isNativeError(thrown)) console.error("failed", thrown, { thrown });
          if (types.isNativeError(thrown)) ctx.log.error("failed", { thrown });
          throw thrown;
        }
      })
      .catch((thrown) => thrown);
    const seen = await read(error);
    await ctx.step("live", () => seen);
    await ctx.step("replayed", { isolate: call.bytes !== undefined }, () => seen);
    throw error;
  },
});

export const wrapped = workflow({
  id: "wrapped",
  retry,
  run: (_, ctx) =>
    ctx.step("mirrors", () =>
      Promise.any(
        ["eu", "us"].map((name) =>
          Promise.reject(
            Object.assign(new Error(`${name} is down`, { cause: `no route to ${name}` }), { status: 503 }),
          ),
        ),
      ),
    ),
});

export const throttled = workflow({
  id: "throttled",
  run: (retryAfter: string, ctx) =>
    ctx.step("call", () => Promise.reject(new RetryableError("Too many requests", { retryAfter }))),
});

class Charge {
  id = "ch_1";
}

export const unstorable = workflow({
  id: "unstorable",
  async run(catches: boolean, ctx) {
    const compensate = (charge?: Charge) => console.log("refunded", charge?.id);
    const charging = ctx.step("charge", { compensate }, () => new Charge());
    if (!catches) return void (await charging);
    await charging.catch(() => {});
    await ctx.waitForSignal("never");
  },
});
