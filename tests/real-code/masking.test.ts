import { fileURLToPath } from "node:url";
import { testWorkflow } from "@stepwell/infra/testing";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Api, engines, startTestServer, type TestServer } from "../harness/index.ts";
import * as workflows from "./masking.fixture.ts";

const fixture = new URL("./masking.fixture.ts", import.meta.url);
const settings = { PROVIDER: "Acme", LOG_LEVEL: "error", DB_USER: "user" };
const variables = { API_KEY: "sk_live_4242", REGION: "northern-lights", MODE: "production", LIMIT: "1000" };
const shown = {
  message: "*** in northern-lights production 1000",
  cause: { message: "sent ***" },
  fields: { sent: { key: "***" } },
};

describe.each(engines)("masking on %s", (engine) => {
  let server: TestServer;
  beforeAll(async () => {
    server = await startTestServer({ engine });
  });
  afterAll(() => server.close());

  async function tenantWith(body: object) {
    const tenant = await server.createTenant();
    await tenant.post("/api/variables", body);
    await tenant.deploy(fixture);
    return tenant;
  }

  test("the body gets the error as it was thrown", async () => {
    const t = await tenantWith({ variables: settings });
    expect((await t.run("declined")).output).toEqual(["AcmeCardError", "card_error", 7]);
  });

  test("people see it masked in every route, also once the variable has changed", async () => {
    const t = await tenantWith({ variables, plain: ["REGION"] });
    const { id } = await t.trigger("patient");
    await t.reaches(id, (run) => run.waitingOn?.name === "go");
    await t.post("/api/variables", { variables: { API_KEY: "sk_live_9999" } });
    await server.restart();
    const replay = await t.cli(["replay", id, "--file", fileURLToPath(fixture), "--json"]);
    expect(JSON.parse(replay.stdout)).toMatchObject({ compatible: true });

    await t.post(`/api/runs/${id}/signals`, { name: "go" });
    expect((await t.ended(id)).error).toMatchObject(shown);
    expect((await t.get(`/api/runs/${id}/logs`)).logs).toMatchObject([{ message: shown.message }]);

    const { key } = await t.post("/api/keys", { name: "reader", role: "read" });
    const { token } = await t.post("/api/tokens", { can: ["read"] });
    const { runs } = await t.get("/api/runs");
    const paths = runs.flatMap((run: any) =>
      ["", "/steps?timeline=true", "/logs", "/journal", "/subscribe"].map((path) => `/api/runs/${run.id}${path}`),
    );
    for (const credential of [t.key, key, token]) {
      for (const path of [...paths, "/api/runs"]) {
        const response = await fetch(server.url + path, { headers: { authorization: `Bearer ${credential}` } });
        expect([path, response.status, (await response.text()).includes("sk_live")]).toEqual([path, 200, false]);
      }
    }
    const unmasked = `/api/runs/${id}/journal?unmasked=true`;
    expect(JSON.stringify(await t.get(unmasked))).toContain("sent sk_live_4242");
    for (const credential of [key, token])
      expect((await new Api(server.url, credential).request("GET", unmasked)).status).toBe(403);
  });

  test("an error inside an output is masked for people, and not for the code that gets it", async () => {
    const t = await tenantWith({ variables });
    const { id, output } = await t.run("collector");
    expect(output).toMatchObject({ results: [{ reason: { message: "sent ***" } }], isReal: true });
    expect(JSON.stringify([output, await t.get(`/api/runs/${id}/journal`)])).not.toMatch(/sk_live|sealed/);
    expect(JSON.stringify(await t.get(`/api/runs/${id}/journal?unmasked=true`))).toContain("sent sk_live_4242");
  });

  test("a plain variable can be read back, until it is set again as a secret", async () => {
    const t = await tenantWith({ variables: { API_KEY: variables.API_KEY } });
    await t.cli(["env", "set", "--plain", "REGION=northern-lights"]);
    expect((await t.get("/api/variables")).variables).toEqual([
      { name: "API_KEY", updatedAt: expect.any(Number) },
      { name: "REGION", updatedAt: expect.any(Number), plain: true, value: "northern-lights" },
    ]);
    expect((await t.cli(["env", "list"])).stdout).toMatch(/REGION.*northern-lights/);
    expect((await t.run("leaky")).error?.message).toContain("*** in northern-lights");

    const reveal = t.post("/api/variables", { variables: {}, plain: ["API_KEY"] });
    await expect(reveal).rejects.toThrow("plain names API_KEY, which is not among variables");
    await t.cli(["env", "set", "REGION=northern-lights"]);
    expect(JSON.stringify(await t.get("/api/variables"))).not.toMatch(/northern|sk_live/);
    expect((await t.run("leaky")).error?.message).toContain("*** in ***");
  });
});

test("the test engine masks as a server does, and puts the environment back", async () => {
  const declined = await testWorkflow(workflows.declined, undefined, { variables: settings, replayEveryStep: true });
  expect(declined.output).toEqual(["AcmeCardError", "card_error", 7]);
  const options = { workflows, variables, plain: ["REGION"], script: [{ signal: "go" }] };
  const { error, logs } = await testWorkflow(workflows.patient, undefined, options);
  expect({ error, logs }).toMatchObject({ error: shown, logs: [{ message: shown.message }] });
  expect(process.env.API_KEY).toBeUndefined();
});
