import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, expect, test } from "vitest";
import { startTestServer, type TestServer } from "../harness/index.ts";

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer();
});
afterAll(() => server?.close());

const handshake = {
  connection: "upgrade",
  upgrade: "websocket",
  "sec-websocket-version": "13",
  "sec-websocket-key": "AAAAAAAAAAAAAAAAAAAAAA==",
};

test("a WebSocket is opened for a caller with a key, and refused to one without", async () => {
  const { key } = await server.createTenant();
  const url = `${server.url}/api/views/socket?after=0`;
  const [accepted, wire] = await once(
    request(url, { headers: { ...handshake, authorization: `Bearer ${key}` } }).end(),
    "upgrade",
  );
  wire.destroy();
  expect(accepted.statusCode).toBe(101);

  const [refused] = await once(request(url, { headers: handshake }).end(), "response");
  expect([refused.statusCode, JSON.parse(await text(refused)).error]).toEqual([401, "unauthorized"]);
});

test("a request that offers another protocol is answered as plain HTTP, body and all", async () => {
  const headers = { connection: "upgrade", upgrade: "h2c", authorization: `Bearer ${server.operatorKey}` };
  const sent = request(`${server.url}/api/tenants`, { method: "POST", headers }).end('{"name":"java"}');
  const [response] = await once(sent, "response");
  expect(JSON.parse(await text(response))).toMatchObject({ tenant: "java" });
});
