import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { limits } from "@stepwell/sdk/values";
import { expect, onTestFinished, test } from "vitest";
import { BundleCache } from "./bundle-cache.ts";
import { sha256Of } from "./bundle-source.ts";
import { AllowedOrigins } from "./origins.ts";

/** By default it serves a path's own text as the bundle. */
async function serve(listener: RequestListener = (request, response) => response.end(request.url)) {
  const hits: string[] = [];
  const server = createServer((request, response) => {
    hits.push(request.url!);
    listener(request, response);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, hits };
}

function cacheFor(origin: string, maxBytes = 1000) {
  const folder = mkdtempSync(join(tmpdir(), "stepwell-cache-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const cache = new BundleCache({ folder, origins: new AllowedOrigins([origin]), maxBytes, log() {} });
  const load = async (path: string, { from = origin, content = path } = {}) => {
    const bundle = { url: from + path, hash: sha256Of(Buffer.from(content)) };
    return Buffer.from(await cache.load({ bundle } as any)).toString();
  };
  return { folder, load };
}

test("one download serves concurrent callers and later ones", async () => {
  const { origin, hits } = await serve();
  const { load } = cacheFor(origin);
  expect([...(await Promise.all([load("/a"), load("/a")])), await load("/a")]).toEqual(["/a", "/a", "/a"]);
  expect(hits).toEqual(["/a"]);
});

test("a bundle that differs by one byte is refused and not kept", async () => {
  const { load, folder } = cacheFor((await serve()).origin);
  await expect(load("/a", { content: "/b" })).rejects.toThrow(/SHA-256 is \w{64}, and should be \w{64}/);
  expect(readdirSync(folder)).toEqual([]);
});

test("a damaged or missing cached bundle is fetched again", async () => {
  const { origin, hits } = await serve();
  const { load, folder } = cacheFor(origin);
  await load("/a");
  const file = join(folder, readdirSync(folder)[0]);
  writeFileSync(file, "/b");
  expect(await load("/a")).toBe("/a");
  rmSync(file);
  expect(await load("/a")).toBe("/a");
  expect(await load("/a")).toBe("/a");
  expect(hits).toHaveLength(3);
});

test("the cache drops what was used longest ago", async () => {
  const { origin, hits } = await serve();
  const { load, folder } = cacheFor(origin, 4);
  for (const path of ["/a", "/b", "/a", "/c", "/a", "/b"]) await load(path);
  expect(hits).toEqual(["/a", "/b", "/c", "/b"]);
  expect(readdirSync(folder)).toHaveLength(2);
});

test("another origin is never asked, directly or by a redirect", async () => {
  const other = await serve();
  const { origin } = await serve(({ url }, response) => {
    const location = { "/away": `${other.origin}/a`, "/near": "/a", "/loop": "/loop" }[url!];
    response.writeHead(location ? 302 : 200, location ? { location } : {}).end(url);
  });
  const { load } = cacheFor(origin);
  await expect(load("/a", { from: other.origin })).rejects.toThrow("STEPWELL_BUNDLE_ORIGINS");
  await expect(load("/away")).rejects.toThrow("STEPWELL_BUNDLE_ORIGINS");
  await expect(load("/a", { from: `blob:${origin}` })).rejects.toThrow("not an HTTP URL");
  await expect(load("/loop")).rejects.toThrow("status 302");
  expect(await load("/near", { content: "/a" })).toBe("/a");
  expect(other.hits).toEqual([]);
});

test("a bundle over the limit is refused with both sizes, whether or not it declares its length", async () => {
  const { origin } = await serve(({ url }, response) => {
    if (url === "/declared") response.writeHead(200, { "content-length": limits.bundleBytes + 1 }).flushHeaders();
    else response.write(Buffer.alloc(limits.bundleBytes + 1));
  });
  const { load } = cacheFor(origin);
  for (const path of ["/declared", "/chunked"]) {
    await expect(load(path)).rejects.toThrow("52428801 bytes; the limit is 52428800");
  }
});

test("an error does not give a signed URL away", async () => {
  const { load } = cacheFor((await serve((_, response) => response.writeHead(403).end())).origin);
  await expect(load("/a?signature=private")).rejects.toThrow(/^(?!.*private).*status 403/);
});
