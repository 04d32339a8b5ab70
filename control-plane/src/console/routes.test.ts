import { expect, test, vi } from "vitest";
import { startControlPlane } from "../control-plane.fixture.ts";

test("the console's files come with their types and a policy that allows nothing foreign or inline", async () => {
  const { call } = await startControlPlane({ consoleAsset: async (path) => new TextEncoder().encode(path) });
  expect((await call(undefined, "GET /console")).headers.get("location")).toBe("console/");
  for (const [path, file, type, caching] of [
    ["", "index.html", "text/html", "no-cache"],
    ["sw.js", "sw.js", "text/javascript", "no-cache"],
    ["assets/a-1.wasm", "assets/a-1.wasm", "application/wasm", "immutable"],
  ]) {
    const { body, headers } = await call(undefined, `GET /console/${path}`);
    expect(body).toBe(file);
    expect(headers.get("content-type")).toContain(type);
    expect(headers.get("cache-control")).toContain(caching);
    expect(headers.get("content-security-policy")).toMatch(/^default-src 'none';.*frame-ancestors 'none'$/);
    expect(headers.get("content-security-policy")).not.toMatch(/unsafe-inline|'unsafe-eval|http|\*/);
  }
});

test("no path leads out of the console's folder", async () => {
  const consoleAsset = vi.fn(async () => new Uint8Array());
  const { call } = await startControlPlane({ consoleAsset });
  for (const path of ["..%2fcli.js", "assets%2f..%2f..%2fcli.js", "..%5ccli.js", "/cli.js", ".hidden", "a%00"]) {
    expect((await call(undefined, `GET /console/${path}`)).status).toBe(404);
  }
  expect(consoleAsset).not.toHaveBeenCalled();
});
