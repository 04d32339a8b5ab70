import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Api, cli, startTestServer, TestServer, temporaryFolder } from "../harness/index.ts";

const fixture = new URL("./workflows.fixture.ts", import.meta.url);
const folder = temporaryFolder();
// Too long for a socket's path, and awkward for a URL, a shell and Cap'n Proto.
const data = join(folder, `it's "é" 100% #?\\ $HOME ${"long ".repeat(25)}`);
let server: TestServer;

beforeAll(async () => {
  server = await startTestServer({ engine: "workerd", data, args: ["--public-url", "https://flows.example.com/"] });
});
afterAll(async () => {
  await server?.close();
  rmSync(folder, { recursive: true });
});

async function refusal(...args: string[]): Promise<string> {
  const { code, stderr } = await cli(["serve", "--port", "0", ...args]);
  expect(code).toBe(1);
  return stderr.replace(/\s+/g, " ");
}

test("a data folder may have any name, is private, and gives out URLs on the public address", async () => {
  const tenant = await server.createTenant();
  await tenant.deploy(fixture);
  expect((await tenant.run("token-url")).output).toMatch(/^https:\/\/flows\.example\.com\/\w/);
  expect(statSync(data).mode & 0o777).toBe(0o700);
  expect(readFileSync(join(data, "stepwell.json"), "utf8")).not.toContain(server.operatorKey);
});

test("a second server is refused the folder, and the port", async () => {
  expect(await refusal("--data", data)).toMatch(/Another Stepwell server is using/);
  const { port } = new URL(server.url);
  expect(await refusal("--data", join(folder, "other"), "--port", port)).toMatch(/is in use.*--port/);
});

test("a folder remembers its engine", async () => {
  await server.kill();
  expect(await refusal("--data", data, "--engine", "sqlite")).toMatch(/Pass --engine workerd/);
});

test.each([
  ["of a newer format", "stepwell.json", '{"format":2}', /format 2.*up to format 1/],
  ["with damaged settings", "stepwell.json", '{"form', /is damaged/],
  ["of somebody's own files", "thesis.tex", "", /holds other files/],
])("a folder %s is refused, and its files are left alone", async (name, file, content, cause) => {
  const path = join(folder, name);
  mkdirSync(path);
  writeFileSync(join(path, file), content);
  expect(await refusal("--data", path)).toMatch(cause);
  expect(readdirSync(path).filter((entry) => entry !== "lock")).toEqual([file]);
  expect(readFileSync(join(path, file), "utf8")).toBe(content);
});

test("an operator key that the server makes is shown once, kept only as a hash, and goes on working", async () => {
  const keyless = new TestServer({ env: { STEPWELL_OPERATOR_KEY: undefined } });
  const shown = () => [...keyless.printed, ...keyless.logs].join("\n").match(/sw_operator_[\w-]+/g) ?? [];
  try {
    await keyless.start();
    await expect.poll(shown).toHaveLength(1);
    await keyless.restart();
    const [key] = shown();
    expect(await new Api(keyless.url, key).get("/api/tenants")).toMatchObject({ tenants: [] });
    expect(shown()).toHaveLength(1);
    expect(readFileSync(join(keyless.data, "stepwell.json"), "utf8")).not.toContain(key);
  } finally {
    await keyless.close();
  }
});
